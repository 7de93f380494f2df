// The files that `node --test` would run. Node 20 walks folders, and later versions match globs.
import fs from 'node:fs';
import path from 'node:path';
import type { Arguments } from './arguments.js';

const SCRIPT = /\.[cm]?js$/;
const TEST_NAME = /^(test(-.+)?|.+[._-]test)\.[cm]?js$/;

type Glob = (patterns: string[], options: { cwd: string; exclude: (name: string) => boolean }) => string[];

/** Absolute paths, in the order in which Node starts them. */
export function listTestFiles(cwd: string, { flags, paths }: Arguments): string[] {
  const { globSync } = fs as { globSync?: Glob };
  const found = globSync
    ? globSync(paths.length > 0 ? paths : [defaultGlob(flags)], { cwd, exclude: (name) => name === 'node_modules' })
        .map((file) => path.resolve(cwd, file))
        .filter((file) => statOf(file)?.isFile())
    : (paths.length > 0 ? paths : ['.']).flatMap((given) => filesAt(path.resolve(cwd, given)));
  return [...new Set(found)].sort();
}

function defaultGlob(flags: string[]): string {
  const asked = flags.findLast((flag) => /^--(no-)?(experimental-)?(strip|transform)-types$/.test(flag));
  const stripsTypes = asked ? !asked.startsWith('--no-') : (process.features as { typescript?: unknown }).typescript;
  return `**/{test,test/**/*,test-*,*[._-]test}.{js,mjs,cjs${stripsTypes ? ',ts,mts,cts' : ''}}`;
}

function filesAt(given: string): string[] {
  const stats = statOf(given);
  if (!stats) throw new Error(`Could not find ${given}`);
  return stats.isFile() ? [given] : filesIn(given, false);
}

/** Below a folder named `test`, every script counts. */
function filesIn(folder: string, isBelowTest: boolean): string[] {
  const takesAll = isBelowTest || path.basename(folder) === 'test';
  return fs.readdirSync(folder).flatMap((name) => {
    const entry = path.join(folder, name);
    if (statOf(entry)?.isDirectory()) return name === 'node_modules' ? [] : filesIn(entry, takesAll);
    return (takesAll ? SCRIPT : TEST_NAME).test(name) ? [entry] : [];
  });
}

function statOf(file: string): fs.Stats | undefined {
  return fs.statSync(file, { throwIfNoEntry: false });
}
