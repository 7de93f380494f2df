import type { Node, Statement } from '@babel/types';
import { readAssertion } from '../syntax/dialects/dialects.js';
import { dottedName, isMember, keyName, parseCode } from '../syntax/tree.js';
import { t } from '../syntax/babel-types.js';

const LONGEST_PLAIN_STRING = 30;
/** The matchers that any one call satisfies, unlike those for the last or the nth call. */
const ANY_CALL_WITH = /^to(HaveBeen|Be)CalledWith$/;

/** The first of `statements` that `assertion` can replace, because it says more about the same mock. */
export function findWeakerAssertion(statements: Statement[], mock: string, assertion: string): Statement | undefined {
  const [written] = parseCode('assertion.ts', assertion).program.body;
  if (!t.isExpressionStatement(written) || !checksAnyCall(written.expression)) return undefined;
  return statements.find((statement) => t.isExpressionStatement(statement) && isWeak(statement.expression, mock));
}

/** It says only that the mock was called, or leaves an argument open and gives the others as short literals. */
function isWeak(expression: Node, mock: string): boolean {
  const assertion = readAssertion(expression);
  if (!assertion || assertion.isModified || dottedName(assertion.subject) !== mock) return false;
  const { checks, expected } = assertion;
  if (checks === 'called') return true;
  return (
    checksAnyCall(expression) &&
    expected.some(isAnything) &&
    expected.every((argument) => isAnything(argument) || isShortLiteral(argument))
  );
}

function checksAnyCall(expression: Node): boolean {
  if (expression.type !== 'CallExpression' || !isMember(expression.callee)) return false;
  return ANY_CALL_WITH.test(keyName(expression.callee.property, expression.callee.computed) ?? '');
}

function isAnything(node: Node): boolean {
  return node.type === 'CallExpression' && dottedName(node.callee) === 'expect.anything';
}

function isShortLiteral(node: Node): boolean {
  if (node.type === 'NumericLiteral') return Number.isInteger(node.value);
  return node.type === 'StringLiteral' && node.value.length <= LONGEST_PLAIN_STRING;
}
