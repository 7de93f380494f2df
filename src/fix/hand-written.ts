// A hand-written function keeps no record of its calls until it is a mock function, or is spied on.
import type { Node } from '@babel/types';
import { quote } from '../domain/calls/render.js';
import { combine, type Edit } from '../edit/edit.js';
import { t } from '../syntax/babel-types.js';
import type { DoubleSite } from '../syntax/double-sites.js';
import { scopesOf } from '../syntax/scopes.js';
import { hasNode, pathTo } from '../syntax/tree.js';
import type { DoubleAccess } from './access.js';
import type { FileUnderRepair } from './file-under-repair.js';
import { firstStatementWith } from './test-code.js';

export function wrapInMock(file: FileUnderRepair, site: DoubleSite): Edit | undefined {
  const { editor, style } = file;
  const [node, , owner] = site.file === file.path ? pathTo(editor.ast, site) : [];
  const mock = (implementation: string): string => style.write.mock(implementation);
  const apiImport = file.importsFor(style.write.api);
  if (t.isArrowFunctionExpression(node) || t.isFunctionExpression(node))
    return combine(editor.wrap(node, mock), apiImport);
  if (t.isClassMethod(node, { kind: 'constructor' }) && t.isClassExpression(owner))
    return combine(editor.wrap(owner, mock), apiImport);
  if (t.isFunctionDeclaration(node) && node.id)
    return combine(editor.wrapDeclaration(node, node.id.name, mock), apiImport);
  const canBeArrow = t.isObjectMethod(node) && !node.generator && !hasNode(node, t.isThisExpression);
  return canBeArrow ? combine(editor.wrapMethod(node, mock), apiImport) : undefined;
}

/** Spies on a member as soon as the test has its holder. That needs no edit where the function is written. */
export function spyOn(file: FileUnderRepair, body: Node, { expression, edit }: DoubleAccess): DoubleAccess | undefined {
  const { editor, style } = file;
  const holder = expression.split('.');
  const key = holder.pop() ?? '';
  const statement = firstStatementWith(body, expression);
  if (holder.length === 0 || !statement) return undefined;
  const isFree = t.isValidIdentifier(key) && !(key in globalThis) && !scopesOf(editor.ast).isInScope(key, body);
  const name = isFree ? key : `${key}Spy`;
  const spy = editor.addStatementBefore(statement, `const ${name} = ${style.write.spy(holder.join('.'), quote(key))};`);
  return { expression: name, edit: combine(edit, spy, file.importsFor(style.write.api)) };
}
