import type { Function as FunctionNode } from '@babel/types';
import MagicString from 'magic-string';
import { markerFor } from '../../runtime/doubles.js';
import { findDoubleSites, type DoubleSite } from '../../syntax/double-sites.js';
import { parseCode, spanOf, walk, type Span } from '../../syntax/tree.js';

/** Rewrites test code so that each double can be traced to its site. Every line keeps its number. */
export function instrumentTestCode(file: string, text: string): { code: string; sites: DoubleSite[] } {
  const ast = parseCode(file, text);
  const sites = findDoubleSites(file, ast);
  const code = new MagicString(text);
  const statementStarts = new Set<number>();
  walk(ast.program, (node) => {
    if (node.type === 'ExpressionStatement') statementStarts.add(spanOf(node).start);
  });

  // Only globals may appear in a `jest.mock` factory, and a helper may also be loaded where there is no probe.
  const pass = (span: Span, method: string, site: string, ...more: string[]): void => {
    // Without the `0,` a statement would begin with a bracket, and continue the line before it.
    const lead = statementStarts.delete(span.start) ? '0, ' : '';
    const probe = `(globalThis.__tdd__ ? globalThis.__tdd__.${method} : (site, value) => value)`;
    code.appendLeft(span.start, `${lead}${probe}("${site}", `);
    code.prependRight(span.end, `${more.map((argument) => `, ${JSON.stringify(argument)}`).join('')})`);
  };

  for (const site of sites) {
    if (site.kind === 'function') mark(code, site.node as FunctionNode, site.id);
    else if (site.kind !== 'module') pass(site, 'made', site.id);
    if (site.wraps) pass(site.wraps, 'wrapping', site.id);
    if (site.replaces) pass(site.replaces.object, 'replacing', site.id, site.replaces.key);
  }
  return { code: code.toString(), sites };
}

/** A string in the function's own text leaves its name, identity and hoisting as they were, which a wrapper would not. */
function mark(code: MagicString, node: FunctionNode, site: string): void {
  const marker = `"${markerFor(site, node.type === 'ClassMethod' && node.kind === 'constructor')}"`;
  const { start, end } = spanOf(node.body);
  if (node.body.type === 'BlockStatement') code.appendLeft(start + 1, `${marker};`);
  else code.appendLeft(start, `(${marker}, `).prependRight(end, ')');
}
