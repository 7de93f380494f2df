import { expect, it } from 'vitest';
import { findWeakerAssertion } from '../../../src/fix/weak-assertions.js';
import { parseCode } from '../../../src/syntax/tree.js';

const isReplaced = (old: string, assertion = 'expect(a.b).toHaveBeenCalledWith(1, 2);') =>
  findWeakerAssertion(parseCode('a.ts', old).program.body, 'a.b', assertion) !== undefined;

it.each([
  ['expect(a.b).toHaveBeenCalled();', true],
  ["expect(a.b).toBeCalledWith('id', expect.anything())", true],
  ['expect(a.b).toBeCalledWith("id", expect.anything())', true],
  ['expect(a.c).toHaveBeenCalled();', false],
  ['expect(a.b).not.toHaveBeenCalled();', false],
  ['expect(a.b).toHaveBeenCalledTimes(1);', false],
  ['expect(a.b).toHaveBeenCalledWith(1);', false],
  ['expect(a.b).toHaveBeenCalledWith(id, expect.anything());', false],
  ['expect(a.b).toHaveBeenLastCalledWith(1, expect.anything());', false],
])('whether an assertion on the arguments replaces %s is %s', (old, expected) => {
  expect(isReplaced(old)).toBe(expected);
});

it('replaces nothing with an assertion on the count', () => {
  expect(isReplaced('expect(a.b).toHaveBeenCalled();', 'expect(a.b).toHaveBeenCalledTimes(2);')).toBe(false);
});
