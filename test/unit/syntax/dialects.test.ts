import { expect, it } from 'vitest';
import { readAssertion, readMockCall, readModuleMock } from '../../../src/syntax/dialects/dialects.js';
import { vitest } from '../../../src/syntax/dialects/vitest.js';
import { parseCode } from '../../../src/syntax/tree.js';

/** The last expression of the text, and its file. */
function parse(text: string) {
  const file = parseCode('a.ts', text);
  return [file.program.body.at(-1).expression, file] as const;
}

it.each([
  ['vitest.fn()', { is: 'mock' }],
  ["jest.spyOn(a, 'b')", { is: 'spy', isStubbed: false }],
  ["sinon.stub(a, 'b')", { is: 'spy', isStubbed: true }],
  ["vi.doMock('a')", { is: 'module-mock', isHoisted: false }],
  ["jest.requireMock('a')", { is: 'module-load', isReal: false }],
  ['a.mockRejectedValueOnce(b)', { is: 'answer', how: 'rejects', isOnce: true, on: { name: 'a' } }],
  ['a?.mockRestore()', { is: 'reset', on: { name: 'a' } }],
  ["import { mockDeep as deep } from 'jest-mock-extended'; deep()", { is: 'library' }],
])('reads %s', (text, meaning) => {
  expect(readMockCall(...parse(text))).toMatchObject(meaning);
});

it.each(['other.fn()', 'vi.toString()', "import { mock } from './own.js'; mock()"])('leaves %s alone', (text) => {
  expect(readMockCall(...parse(text))).toBeUndefined();
});

it.each([
  ['expect(a).toBeCalled()', 'called', false],
  ['expect.soft(a).not.toHaveBeenCalledTimes(2)', 'count', true],
  ['expect(a).toHaveBeenLastCalledWith(1)', 'arguments', false],
  ['await expect(a).resolves.toBe(1)', 'value', true],
])('reads what %s checks', (text, checks, isModified) => {
  expect(readAssertion(parse(text)[0])).toMatchObject({ subject: { name: 'a' }, checks, isModified });
});

it.each([
  ["jest.mock('a', () => ({}), { virtual: true })", true, false],
  ["jest.mock('a', () => ({ virtual: jest.requireActual('a').b }))", false, true],
  ["vi.mock('a', { spy: true })", false, true],
])('reads the factory and options of %s', (text, isVirtual, mayKeepRealExports) => {
  expect(readModuleMock(parse(text)[0])).toEqual({ isVirtual, mayKeepRealExports });
});

it('writes the stub for a plain answer and a plain failure', () => {
  expect(['returns', 'throws'].map((how) => vitest.write.answer('mock', { how, value: 'a' }))).toEqual([
    'mock.mockReturnValue(a)',
    'mock.mockImplementation(() => { throw a; })',
  ]);
});
