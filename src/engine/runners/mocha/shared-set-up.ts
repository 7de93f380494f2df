// Mocha loads every file before it runs a test, so what one file sets up at its top level holds for all of them.
import fs from 'node:fs';
import path from 'node:path';
import { isInside } from '../../../project/paths.js';
import { filesNamedIn } from '../config-files.js';
import type { TopLevel } from './top-level.js';

const TEST_FOLDER = /(^|[\\/])_*(tests?|specs?)_*[\\/]/;

export interface SharedSetUp {
  /** By spec file, the files to load for it, in order. */
  loadedFor: Record<string, string[]>;
  /** The files that declare root hooks. */
  hookFiles: string[];
}

/**
 * Finds the few files that each spec file needs beside itself, because loading all of them would slow every run. What
 * this misses shows when the file fails alone. `leading` are loaded for every file.
 */
export async function findSharedSetUp(
  specs: string[],
  leading: string[],
  root: string,
  isShared: boolean,
): Promise<SharedSetUp> {
  const files = isShared && specs.length > 1 ? await readWithHelpers(specs, root) : new Map<string, TopLevel>();
  const hookFiles = [...files].filter(([, { hasRootHooks }]) => hasRootHooks).map(([file]) => file);
  const order = [...new Set([...leading, ...files.keys(), ...specs])];
  const firstToMake = new Map<string, string>();
  for (const [file, { changes }] of files)
    for (const change of changes) firstToMake.set(change, firstToMake.get(change) ?? file);

  const loadedFor = (spec: string): string[] => {
    const own = files.get(spec)?.changes ?? [];
    const makers = [...firstToMake].filter(([change]) => !own.includes(change)).map(([, file]) => file);
    const needed = new Set([...leading, ...hookFiles, ...makers, spec]);
    return order.filter((file) => needed.has(file));
  };
  return { loadedFor: Object.fromEntries(specs.map((spec) => [spec, loadedFor(spec)])), hookFiles };
}

/** The spec files and the test code that they import, each after its imports. */
async function readWithHelpers(specs: string[], root: string): Promise<Map<string, TopLevel>> {
  const { readTopLevel } = await import('./top-level.js');
  const files = new Map<string, TopLevel>();
  const seen = new Set<string>();
  const visit = (file: string): void => {
    if (seen.has(file) || !isInside(root, file) || !fs.existsSync(file)) return;
    seen.add(file);
    const topLevel = readTopLevel(file, fs.readFileSync(file, 'utf8'));
    // TypeScript is imported under the name of its output.
    const names = topLevel.imports.flatMap((name) => [name, name.replace(/\.([cm]?)js$/, '.$1ts')]);
    for (const imported of filesNamedIn(names, path.dirname(file), root))
      if (TEST_FOLDER.test(imported)) visit(path.join(root, imported));
    files.set(file, topLevel);
  };
  specs.forEach(visit);
  return files;
}
