import path from 'node:path';
import type { Project } from './project.js';
import { compilerOptionsOf } from './tsconfig.js';

/** A runner's rewriting of specifiers. Its replacement is relative to the project's root. */
export interface Alias {
  pattern: string;
  replacement: string;
}

/** What each alias that matches makes of a specifier. */
export function applyAliases(aliases: Alias[], specifier: string): string[] {
  return aliases.flatMap(({ pattern, replacement }) => {
    const match = new RegExp(pattern).exec(specifier);
    return match ? replacement.replace(/\$(\d)/g, (_, group: string) => match[Number(group)] ?? '') : [];
  });
}

/**
 * Every path from the root that the root tsconfig's `paths` give a specifier, and none if it is no alias there.
 * A pattern that starts with `*` matches packages too, so it counts only with `catchAll`.
 */
export function tsconfigTargets(project: Project, specifier: string, { catchAll = false } = {}): string[] {
  const { paths = {}, baseUrl = '.' } = compilerOptionsOf(project);
  return Object.entries(paths).flatMap(([pattern, targets]) => {
    const [prefix = '', suffix] = pattern.split('*');
    const matches =
      suffix === undefined ? specifier === pattern : specifier.startsWith(prefix) && specifier.endsWith(suffix);
    if (!matches || (prefix === '' && !catchAll)) return [];
    const middle = specifier.slice(prefix.length, specifier.length - (suffix ?? '').length);
    return targets.map((target) => path.posix.join(baseUrl, target.split('*').join(middle)));
  });
}
