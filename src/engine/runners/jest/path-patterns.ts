// Jest matches its patterns against whole paths, and a snapshot's path starts otherwise than the project's.
import path from 'node:path';
import type { Places } from '../../../project/snapshot.js';
import type { Argv, ProjectConfig } from './internals.js';

const IN_CONFIG = [
  'testPathIgnorePatterns',
  'modulePathIgnorePatterns',
  'transformIgnorePatterns',
  'testRegex',
] as const;

/** The patterns on the command line, which select what they would in the real project. */
export function patternArguments(argv: Argv, { prefix, origin }: Places): Partial<Argv> {
  if (argv['runTestsByPath'] || argv['findRelatedTests']) return {};
  const lists = ['_', 'testPathPattern', 'testPathPatterns']
    .filter((key) => argv[key] !== undefined)
    .map((key) => [key, [argv[key]].flat().map(String)] as const);
  const selectsAll = lists.some(([, patterns]) => patterns.some((pattern) => matchesFolder(pattern, origin, 'i')));
  return Object.fromEntries(
    lists.map(([key, patterns]) => [key, selectsAll ? [] : patterns.map((pattern) => confine(pattern, prefix, 'i'))]),
  );
}

export function withConfinedPatterns(config: ProjectConfig, { prefix }: Places): ProjectConfig {
  const confined = IN_CONFIG.map((key) => [key, config[key].map((pattern) => confine(pattern, prefix, ''))] as const);
  return { ...config, ...Object.fromEntries(confined) };
}

/** Makes a pattern that would match in `prefix`, such as `/tmp/`, match only after it. */
function confine(pattern: string, prefix: string, flags: string): string {
  return matchesFolder(pattern, prefix, flags) ? `(?<=.{${prefix.length}})(?:${pattern})` : pattern;
}

/** An anchored pattern, or one that looks ahead, says nothing of a path by matching its start. */
function matchesFolder(pattern: string, folder: string, flags: string): boolean {
  if (/^(\^|\.\/)|\(\?!|\$$/.test(pattern)) return false;
  try {
    return new RegExp(pattern, flags).test(folder + path.sep);
  } catch {
    // Jest has its own answer to a pattern that is not valid.
    return false;
  }
}
