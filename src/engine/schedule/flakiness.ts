import type { Node } from '@babel/types';
import { isMember, keyName, parseCode, unwrap, walk } from '../../syntax/tree.js';
import type { Lane } from '../runners/lane.js';
import { failedTests, type CleanFile } from './clean-file.js';
import type { MutatedProject } from '../mutated-project.js';

/** A name wherever it stands, or an object's member, or any member of an object. */
type Use = { name: string } | { object: string; member?: string };

const CHANCE: Use[] = [{ object: 'Math', member: 'random' }, { name: 'randomInt' }, { object: 'faker' }];
const CLOCK: Use[] = [{ object: 'Date', member: 'now' }, { object: 'performance', member: 'now' }, { name: 'hrtime' }];
const MOST_REPEATS = 12;

/** Two passing runs say little of tests that roll dice, read the clock or do I/O. */
export function mayBeFlaky(mutated: MutatedProject, clean: CleanFile): boolean {
  const { path } = clean.file;
  const has = (file: string, uses: Use[]): boolean => hasAnyUse(file, mutated.texts.get(file) ?? '', uses);
  return clean.doesIo || has(path, CLOCK) || [path, ...mutated.reachOf(clean.file)].some((file) => has(file, CHANCE));
}

/** Runs a file without a mutant for about `budgetMs`, and gives the tests that failed. */
export async function failuresInRepeats(lane: Lane, clean: CleanFile, budgetMs: number): Promise<number[]> {
  const failed = new Set<number>();
  const deadline = performance.now() + budgetMs;
  for (let runs = 0; runs < MOST_REPEATS && performance.now() + clean.ms < deadline; runs++) {
    const result = await lane.run(clean.request());
    if (result.outcome === 'passed') clean.learnFrom(result);
    for (const test of failedTests(result)) failed.add(test);
    if (failed.size > 0 && !clean.isCold) break;
  }
  return [...failed];
}

function hasAnyUse(file: string, text: string, uses: Use[]): boolean {
  // Few files hold the words at all, and the others need no parsing.
  const possible = uses.filter((use) => Object.values(use).every((word) => text.includes(word)));
  if (possible.length === 0) return false;
  let isFound = false;
  walk(parseCode(file, text).program, (node) => {
    isFound ||= possible.some((use) => isUse(node, use));
    return isFound ? 'skip' : undefined;
  });
  return isFound;
}

function isUse(node: Node, use: Use): boolean {
  if ('name' in use) return lastNameOf(node) === use.name;
  if (!isMember(node) || lastNameOf(unwrap(node.object)) !== use.object) return false;
  return use.member === undefined || lastNameOf(node) === use.member;
}

/** `Math` for both `Math` and `globalThis.Math`. */
function lastNameOf(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  return isMember(node) ? keyName(node.property, node.computed) : undefined;
}
