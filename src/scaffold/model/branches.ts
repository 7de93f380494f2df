import { ts } from '@ts-morph/common';
import { shorten } from '../../domain/calls/render.js';
import { calleeName, findInCode, oneLine, visitCode } from '../../types/nodes.js';
import { conditionInWords, equalityInWords, otherwiseInWords } from './condition-words.js';

/** Code that runs only sometimes, and the words for when. */
export interface Branch {
  start: number;
  end: number;
  when: string;
  /** Its condition, if that can be said in plain English. */
  words?: string;
  /** Where its condition starts. */
  testedAt?: number;
  /** The class of the error with which it ends. */
  throws?: string;
}

export function branchesIn(code: readonly ts.Node[]): Branch[] {
  const branches: Branch[] = [];
  const add = (body: ts.Node, asCode: string, words?: string, testedAt?: number): void => {
    const when = words === undefined ? asCode : `when ${words}`;
    branches.push({ start: body.getStart(), end: body.end, when, words, testedAt, throws: errorThrownBy(body) });
  };
  const quoted = (node: ts.Node): string => `\`${shorten(oneLine(node), 70)}\``;
  const addArm = (body: ts.Node, test: ts.Expression, holds: boolean): void =>
    add(body, `when ${quoted(test)} is ${holds}`, conditionInWords(test, holds), test.getStart());
  for (const root of code) {
    visitCode(root, (node) => {
      if (ts.isIfStatement(node)) {
        addArm(node.thenStatement, node.expression, true);
        if (node.elseStatement && !ts.isIfStatement(node.elseStatement))
          addArm(node.elseStatement, node.expression, false);
      } else if (ts.isConditionalExpression(node)) {
        addArm(node.whenTrue, node.condition, true);
        addArm(node.whenFalse, node.condition, false);
      } else if (ts.isCaseClause(node) && node.statements.length > 0) {
        const { expression, caseBlock } = node.parent.parent;
        // Other labels may fall through to this one.
        const before = caseBlock.clauses[caseBlock.clauses.indexOf(node) - 1];
        const words = before?.statements.length === 0 ? undefined : equalityInWords(expression, node.expression);
        add(node, `when ${quoted(expression)} is ${quoted(node.expression)}`, words);
      } else if (ts.isDefaultClause(node)) {
        const { expression } = node.parent.parent;
        add(node, `when ${quoted(expression)} is anything else`, otherwiseInWords(expression));
      } else if (ts.isCatchClause(node)) {
        const calls = findInCode([node.parent.tryBlock], ts.isCallExpression);
        const awaited = calls.find(({ parent }) => ts.isAwaitExpression(parent)) ?? calls[0];
        add(node.block, `when ${(awaited && calleeName(awaited)?.text) ?? 'the work'} fails`);
      }
    });
  }
  return branches;
}

function errorThrownBy(body: ts.Node): string | undefined {
  const last = ts.isBlock(body) || ts.isCaseOrDefaultClause(body) ? body.statements.at(-1) : body;
  return last && ts.isThrowStatement(last) && ts.isNewExpression(last.expression)
    ? oneLine(last.expression.expression)
    : undefined;
}
