// What the syntax of the project's files shows, without the cost of types.
import path from 'node:path';
import type { File } from '@babel/types';
import { isComponent } from '../../domain/components.js';
import { memoize } from '../../domain/collections.js';
import { readText } from '../../project/text.js';
import { parseCode } from '../../syntax/tree.js';
import type { Codebase } from '../codebase.js';
import { summarize } from './source-summary.js';

export const textOf = cached((codebase, file) => readText(path.join(codebase.project.root, file)));

export const summaryOf = oncePerFile(summarize);

/** The production files that a test file may load. */
export function sourcesLoadedBy({ graph, roleOf }: Codebase, file: string): string[] {
  return [...graph.reach([file])].filter((reached) => roleOf(reached) === 'source');
}

/** Only a file that holds a name anywhere in its text is worth parsing for it. */
export function filesMentioning(codebase: Codebase, files: string[], name: string): string[] {
  return files.filter((file) => textOf(codebase, file).includes(name));
}

/** Keeps the answer for each file and lets the tree go, which is far larger. Nothing for a file that does not parse. */
export function oncePerFile<T>(ask: (ast: File) => T): (codebase: Codebase, file: string) => T | undefined {
  return cached((codebase, file) => {
    const ast = tryToParse(file, textOf(codebase, file));
    return ast && ask(ast);
  });
}

function tryToParse(file: string, text: string): File | undefined {
  // A component's scripts show neither what it exports nor what its markup does.
  if (isComponent(file)) return undefined;
  const isJson = file.endsWith('.json') || file.endsWith('.babelrc');
  try {
    return parseCode(file, isJson ? `(${text}\n)` : text);
  } catch {
    return undefined;
  }
}

function cached<T>(compute: (codebase: Codebase, file: string) => T): (codebase: Codebase, file: string) => T {
  const caches = new WeakMap<Codebase, (file: string) => T>();
  return (codebase, file) => {
    const cache = caches.get(codebase) ?? memoize((name: string) => compute(codebase, name));
    caches.set(codebase, cache);
    return cache(file);
  };
}
