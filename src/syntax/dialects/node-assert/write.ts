// Only the strict methods are written, so the code means the same under `node:assert` and `node:assert/strict`.
import { EXPECT } from '../../../domain/calls/render.js';
import { hasNode, isCall, parseCode } from '../../tree.js';
import type { AssertionStyle, Claim, ValueWriter } from '../assertion-writer.js';
import { checksOfParts } from './parts.js';

const write: ValueWriter = {
  that,
  rejects: (promise, claim) =>
    claim.is === 'instance'
      ? `await assert.rejects(${promise}, ${claim.expected});`
      : `await assert.rejects(${promise}, (error) => {\n${that('error', claim)}\nreturn true;\n});`,
  fails(call, expected, isPromised) {
    // A bare string would be taken for the message of the assertion itself.
    const error = /^['"`]/.test(expected) ? `, { message: ${expected} }` : expected && `, ${expected}`;
    return isPromised ? `await assert.rejects(${call}${error});` : `assert.throws(() => ${call}${error});`;
  },
  doesNotThrow: (call, isPromised) =>
    isPromised ? `await assert.doesNotReject(${call});` : `assert.doesNotThrow(() => ${call});`,
};

export const nodeAssertStyle: AssertionStyle = {
  isUsedIn: (text, specifiers) =>
    specifiers.some((specifier) => /^(node:)?assert(\/strict)?$/.test(specifier)) || /\bt\.assert\./.test(text),
  imports: [{ name: 'assert', module: 'node:assert/strict', form: 'default' }],
  write,
};

export function asStatements(checks: string[]): string {
  return checks.map((check) => `${check};`).join('\n');
}

function that(actual: string, claim: Claim): string {
  const whole = checksFor(actual, claim);
  const isPassedAsItIs = whole.length === 1 && whole[0]?.includes(`(${actual}, `);
  if (isPassedAsItIs || !runsCode(actual)) return asStatements(whole);
  return asStatements([`const actual = ${actual}`, ...checksFor('actual', claim)]);
}

function checksFor(actual: string, claim: Claim): string[] {
  switch (claim.is) {
    case 'null':
    case 'undefined':
      return [`assert.strictEqual(${actual}, ${claim.is})`];
    case 'defined':
      return [`assert.notStrictEqual(${actual}, undefined)`];
    case 'same':
      return [`assert.strictEqual(${actual}, ${claim.expected})`];
    case 'equal':
      return checksOfParts(actual, claim.expected);
    case 'like':
      return checksOfParts(actual, EXPECT.objectWith(claim.expected));
    case 'containing':
      return [`assert.ok(${actual}.includes(${claim.expected}))`];
    case 'instance':
      return [`assert.ok(${actual} instanceof ${claim.expected})`];
    case 'close':
      return [`assert.ok(Math.abs(${actual} - ${claim.expected}) < 5e-${claim.decimals + 1})`];
  }
}

/** Such an expression may be evaluated only once, and may need brackets before a member of it is read. */
function runsCode(expression: string): boolean {
  return hasNode(
    parseCode('actual.ts', `async () => (${expression})`).program,
    (node) => isCall(node) || node.type === 'NewExpression' || node.type === 'AwaitExpression',
  );
}
