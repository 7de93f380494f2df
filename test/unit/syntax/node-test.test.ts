import { expect, it } from 'vitest';
import { readAssertion, readMockCall } from '../../../src/syntax/dialects/dialects.js';
import { writer } from '../../../src/syntax/dialects/node-test/write.js';
import { findTestBlocks } from '../../../src/syntax/test-blocks.js';
import { dottedName, parseCode } from '../../../src/syntax/tree.js';

const expression = (code) => parseCode('a.ts', code).program.body[0].expression;

it.each([
  ['t.mock.fn()', { is: 'mock' }],
  ["mock.method(a, 'b', () => 1)", { is: 'spy', isStubbed: true }],
  ["mock.method(a, 'b', { times: 1 })", { is: 'spy', isStubbed: false }],
  ["t.mock.module('./a.js')", { is: 'module-mock' }],
  ['send.mock.mockImplementationOnce(f)', { is: 'answer', isOnce: true, on: { name: 'send' } }],
])('reads %s', (code, meaning) => {
  expect(readMockCall(expression(code))).toMatchObject(meaning);
});

it("leaves AngularJS's mock.module alone", () => {
  expect(readMockCall(expression("angular.mock.module('app')"))).toBeUndefined();
});

it.each([
  ['assert.equal(send.mock.callCount(), 1)', 'count'],
  ['t.assert.ok(send.mock.calls.length > 0)', 'called'],
  ['deepStrictEqual(send.mock.calls[0].arguments, [1])', 'arguments'],
  ['assert(send)', 'value'],
])('reads %s as a check of the %s', (code, checks) => {
  const assertion = readAssertion(expression(code));
  expect([dottedName(assertion.subject), assertion.checks]).toEqual(['send', checks]);
});

it('names a subtest after the tests around it', () => {
  const code = "test('a', async (t) => { await t.test('b', () => { pattern.test('c'); }); });";
  expect(findTestBlocks(parseCode('a.js', code)).map(({ titles }) => titles)).toEqual([['a'], ['a', 'b']]);
});

it('checks the known parts of a value one by one, and evaluates it once', () => {
  const expected = `{ id: ${writer.assert.matchers.any('String')}, tags: ['a'] }`;
  expect(writer.assert.that('await load()', { is: 'equal', expected }).split('\n')).toEqual([
    'const actual = await load();',
    "assert.strictEqual(typeof actual.id, 'string');",
    "assert.deepStrictEqual(actual.tags, ['a']);",
  ]);
});

it('asserts only on the field that differs where the rest cannot be written down', () => {
  const sent = (cents) => [{ is: 'object', fields: { id: { is: 'masked' }, cents } }];
  const difference = { change: 'arguments', index: 1, expectedCount: 2, expected: sent(5), actual: sent(4) };
  expect(writer.assertCalls('charge', [difference])[0]).toBe(
    'assert.strictEqual(charge.mock.calls[1].arguments[0].cents, 5)',
  );
});
