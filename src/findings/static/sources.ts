// What the text of production code shows, without the cost of types.
import path from 'node:path';
import { parseCode, t } from '../../syntax/tree.js';
import { readText } from '../../project/text.js';
import type { Codebase } from '../codebase.js';

const texts = new WeakMap<Codebase, Map<string, string>>();

export function textOf(codebase: Codebase, file: string): string {
  const known = texts.get(codebase) ?? new Map<string, string>();
  texts.set(codebase, known);
  if (!known.has(file)) known.set(file, readText(path.join(codebase.project.root, file)));
  return known.get(file) ?? '';
}

/** The production files that a test file may load. */
export function sourcesBehind({ graph, roleOf }: Codebase, file: string): string[] {
  return [...graph.reach([file])].filter((reached) => roleOf(reached) === 'source');
}

/** The names that a file's own `export` statements give. It may export more. */
export function plainExports(codebase: Codebase, file: string): string[] {
  try {
    return parseCode(file, textOf(codebase, file))
      .program.body.filter((statement) => t.isExportNamedDeclaration(statement))
      .flatMap(({ declaration, specifiers }) => [
        ...Object.keys(declaration ? t.getOuterBindingIdentifiers(declaration) : {}),
        ...specifiers.map(({ exported }) => (t.isIdentifier(exported) ? exported.name : exported.value)),
      ]);
  } catch {
    // The compiler is more forgiving, and is asked next.
    return [];
  }
}
