// Reads Chai's three styles, with the words that sinon-chai adds.
import type { Node } from '@babel/types';
import { dottedName, isCall, isMember, lastName, unwrap } from '../../tree.js';
import type { Assertion, MockDialect } from '../dialect.js';
import { checkNamed } from '../sinon/call-words.js';

/** The words that only make a chain read well. */
const FILLER = /^(to|be|been|is|that|which|and|has|have|with|at|of|same|but|does|still|also|deep)$/;
const PLAIN_CHECK = /^(equals?|eq|eqls?|true|ok)$/;
/** The methods of `assert` that Node's has too are read by that dialect. */
const ASSERT_METHOD =
  /^(is[A-Z]\w*|(not)?(exists|(deep|nested|own)*(include|property(Val)?)|instanceOf|typeOf)|lengthOf|notOk|closeTo|same\w*Members|has\w*Keys)$/i;

export const chai: MockDialect = {
  modules: ['chai'],
  readCall: () => undefined,
  readAssertion: readChaiAssertion,
};

export function readChaiAssertion(expression: Node): Assertion | undefined {
  const outer = expression.type === 'AwaitExpression' ? expression.argument : expression;
  return readChain(outer) ?? readFunction(outer);
}

/** `expect(subject).to.equal(expected)` or `subject.should.equal(expected)`. */
function readChain(outer: Node): Assertion | undefined {
  const words: string[] = [];
  for (let node = outer; isCall(node) || isMember(node); node = isCall(node) ? node.callee : node.object) {
    const word = isMember(node) ? (lastName(node) ?? '') : undefined;
    const isExpect = isCall(node) && /^(chai\.)?expect$/.test(dottedName(node.callee) ?? '');
    // Without a filler it is the `expect` of Vitest or Jest.
    if (isCall(node) && isExpect)
      return words.some((other) => FILLER.test(other)) ? claimOf(node.arguments[0], words, outer) : undefined;
    if (isMember(node) && word === 'should' && words.length > 0) return claimOf(node.object, words, outer);
    if (word !== undefined) words.unshift(word);
  }
  return undefined;
}

function claimOf(subject: Node | undefined, words: string[], outer: Node): Assertion | undefined {
  const meant = words.filter((word) => !FILLER.test(word));
  const last = meant.at(-1) ?? '';
  const checks = checkNamed(last);
  // Only the first argument of a comparison is expected. The second is a message.
  const expected = isCall(outer) ? outer.arguments.slice(0, checks ? undefined : 1) : [];
  const isModified = meant.length > 1 || !(checks || PLAIN_CHECK.test(last));
  return subject && { subject, checks: checks ?? 'value', isModified, expected };
}

/** `assert.isTrue(subject)` or `should.not.exist(subject)`. */
function readFunction(call: Node): Assertion | undefined {
  if (!isCall(call)) return undefined;
  const name = dottedName(unwrap(call.callee))?.replace(/^chai\./, '') ?? '';
  const isOurs = name.startsWith('assert.')
    ? ASSERT_METHOD.test(name.slice('assert.'.length))
    : /^should\.(not\.)?(exist|equal)$/.test(name);
  const [subject, ...expected] = call.arguments;
  const isModified = !/^(assert\.(isTrue|isOk)|should\.equal)$/.test(name);
  return isOurs && subject ? { subject, checks: 'value', isModified, expected: expected.slice(0, 1) } : undefined;
}
