import type { Node } from 'oxc-parser';
import { visitNodes, visitText } from './parse.js';

/** The names in the `extends` and `implements` clauses of a file's classes. */
export function inheritedNames(text: string, file: string): Set<string> {
  if (!text.includes('class') || !(text.includes('extends') || text.includes('implements'))) return new Set();
  const clauses: Node[] = [];
  visitText(text, file, (node) => {
    if (node.type !== 'ClassDeclaration' && node.type !== 'ClassExpression') return;
    clauses.push(...[node.superClass, node.superTypeArguments, ...(node.implements ?? [])].filter((part) => !!part));
  });
  const names = new Set<string>();
  for (const clause of clauses) visitNodes(clause, (node) => void (node.type === 'Identifier' && names.add(node.name)));
  return names;
}
