import { EXPECT } from '../../../domain/calls/render.js';
import type { AssertionWriter, Claim } from '../assertion-writer.js';

const MATCHERS: Record<Claim['is'], string> = {
  null: 'toBeNull',
  undefined: 'toBeUndefined',
  defined: 'toBeDefined',
  same: 'toBe',
  equal: 'toEqual',
  like: 'toMatchObject',
  containing: 'toContain',
  instance: 'toBeInstanceOf',
  close: 'toBeCloseTo',
};

export const expectWriter: AssertionWriter = {
  that: (actual, claim) => `expect(${actual}).${matcherFor(claim)};`,
  rejects: (promise, claim) => `await expect(${promise}).rejects.${matcherFor(claim)};`,
  fails: (call, expected, isPromised) =>
    isPromised ? `await expect(${call}).rejects.toThrow(${expected});` : `expect(() => ${call}).toThrow(${expected});`,
  doesNotThrow: (call, isPromised) =>
    isPromised ? `await expect(${call}).resolves.not.toThrow();` : `expect(() => ${call}).not.toThrow();`,
  overlooks: ['classes', 'undefined'],
  calledWith: (mock, args) => `expect(${mock}).toHaveBeenCalledWith(${args});`,
  calledTimes: (mock, count) =>
    `expect(${mock}).${count === 0 ? 'not.toHaveBeenCalled()' : `toHaveBeenCalledTimes(${count})`};`,
  matchers: EXPECT,
};

function matcherFor(claim: Claim): string {
  const args = 'expected' in claim ? [claim.expected, ...(claim.is === 'close' ? [claim.decimals] : [])] : [];
  return `${MATCHERS[claim.is]}(${args.join(', ')})`;
}
