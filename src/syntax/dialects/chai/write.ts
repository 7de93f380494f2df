import type { Claim, ValueWriter } from '../assertion-writer.js';

export const expectStyle = writerOf((actual, claim) => `expect(${actual}).to.${chainFor(claim)}`, {
  throws: (fn, expected) => `expect(${fn}).to.throw(${expected})`,
  doesNotThrow: (fn) => `expect(${fn}).not.to.throw()`,
  fail: 'expect.fail',
});

/** Null has no `should`, and a function would need brackets that start a line, so those go to `expect`. */
export const shouldStyle: ValueWriter = {
  ...expectStyle,
  that: (actual, claim) =>
    'expected' in claim && /^[\w$.]+$/.test(actual) && !['null', 'undefined'].includes(claim.expected)
      ? `${actual}.should.${chainFor(claim)};`
      : expectStyle.that(actual, claim),
};

const ASSERT_METHODS: Record<Claim['is'], string> = {
  null: 'isNull',
  undefined: 'isUndefined',
  defined: 'isDefined',
  same: 'strictEqual',
  equal: 'deepEqual',
  like: 'deepInclude',
  containing: 'include',
  instance: 'instanceOf',
  close: 'closeTo',
};

export const assertStyle = writerOf(
  (actual, claim) => `assert.${ASSERT_METHODS[claim.is]}(${[actual, ...argumentsOf(claim)].join(', ')})`,
  {
    throws: (fn, expected) => `assert.throws(${[fn, expected].filter(Boolean).join(', ')})`,
    doesNotThrow: (fn) => `assert.doesNotThrow(${fn})`,
    fail: 'assert.fail',
  },
);

const CHAINS: Record<Claim['is'], string> = {
  null: 'equal',
  undefined: 'equal',
  defined: 'not.equal',
  same: 'equal',
  equal: 'deep.equal',
  like: 'deep.include',
  containing: 'include',
  instance: 'be.instanceOf',
  close: 'be.closeTo',
};

interface Failures {
  throws: (fn: string, expected: string) => string;
  doesNotThrow: (fn: string) => string;
  fail: string;
}

function writerOf(
  that: (actual: string, claim: Claim) => string,
  { throws, doesNotThrow, fail }: Failures,
): ValueWriter {
  // Chai alone cannot assert on a promise, and chai-as-promised may not be there.
  const onRejection = (promise: string, claim: Claim): string =>
    `await ${promise}.then(() => ${fail}('Expected a rejection'), (error) => ${that('error', claim)});`;
  return {
    that: (actual, claim) => `${that(actual, claim)};`,
    rejects: onRejection,
    fails(call, expected, isPromised) {
      if (!isPromised) return `${throws(`() => ${call}`, expected)};`;
      const isMessage = /^['"`]/.test(expected);
      const check = isMessage
        ? that('error.message', { is: 'containing', expected })
        : that('error', { is: 'instance', expected: expected || 'Error' });
      return `await ${call}.then(() => ${fail}('Expected a rejection'), (error) => ${check});`;
    },
    doesNotThrow: (call, isPromised) => (isPromised ? `await ${call};` : `${doesNotThrow(`() => ${call}`)};`),
    overlooks: ['classes'],
  };
}

/** `to.be.null` would be an unused expression to a linter, so every chain ends in a call. */
function chainFor(claim: Claim): string {
  const value = claim.is === 'null' ? 'null' : 'undefined';
  return `${CHAINS[claim.is]}(${'expected' in claim ? argumentsOf(claim).join(', ') : value})`;
}

function argumentsOf(claim: Claim): string[] {
  if (claim.is === 'close') return [claim.expected, `5e-${claim.decimals + 1}`];
  return 'expected' in claim ? [claim.expected] : [];
}
