import { ts } from '@ts-morph/common';
import { shorten } from '../../domain/calls/render.js';
import { lineAt, oneLine, visitCode } from '../../types/nodes.js';

/** Code that runs only sometimes, and the words for when. */
export interface Branch {
  start: number;
  end: number;
  when: string;
}

export function branchesIn(code: readonly ts.Node[]): Branch[] {
  const branches: Branch[] = [];
  const add = (body: ts.Node, when: string): void =>
    void branches.push({ start: body.getStart(), end: body.end, when });
  const quoted = (node: ts.Node): string => `\`${shorten(oneLine(node), 70)}\``;
  for (const root of code) {
    visitCode(root, (node) => {
      if (ts.isIfStatement(node)) {
        add(node.thenStatement, `when ${quoted(node.expression)}`);
        if (node.elseStatement && !ts.isIfStatement(node.elseStatement))
          add(node.elseStatement, `unless ${quoted(node.expression)}`);
      } else if (ts.isConditionalExpression(node)) {
        add(node.whenTrue, `when ${quoted(node.condition)}`);
        add(node.whenFalse, `unless ${quoted(node.condition)}`);
      } else if (ts.isCaseClause(node) && node.statements.length > 0) {
        add(node, `when ${quoted(node.parent.parent.expression)} is ${quoted(node.expression)}`);
      } else if (ts.isDefaultClause(node)) {
        add(node, `for any other ${quoted(node.parent.parent.expression)}`);
      } else if (ts.isCatchClause(node)) {
        add(node.block, `when the \`try\` at line ${lineAt(node.parent)} fails`);
      }
    });
  }
  return branches;
}
