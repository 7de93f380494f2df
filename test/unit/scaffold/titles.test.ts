import { expect, it } from 'vitest';
import { copyValue } from '../../../src/domain/calls/copy.js';
import { titleOf } from '../../../src/scaffold/render/titles.js';
import { command, data, named, plain, query, returns, seen, step, throws } from '../../support/cases.js';

class NotFoundError extends Error {}
class Money {}
const LONG = 'a'.repeat(41);
const answers = (value) => [query('store?.find', [], { how: 'returns', value })];
const calling = (...paths: string[]) => ({
  calls: paths.map((path) => command(path, [], { isQuiet: path.startsWith('log') })),
  checks: paths.map((path) => `calls:${path}`),
});
const leaving = (reader: string, value: unknown) => ({
  checks: [`state:${reader}`],
  state: { [reader]: copyValue(value) },
});

it.each([
  ['returns 3', { outcome: returns(3) }],
  ['returns a text', { outcome: returns(LONG) }],
  ['returns a number', { outcome: { value: { is: 'masked', type: 'number' } } }],
  ['returns one item', { outcome: returns([LONG]) }],
  ['returns 2 items', { outcome: returns([LONG, 1]) }],
  ['returns a, b and c', { outcome: returns({ a: LONG, b: 1, c: 1 }) }],
  ['returns a, b and more', { outcome: returns({ a: LONG, b: 1, c: 1, d: 1 }) }],
  ['returns a Money', { outcome: returns(new Money()) }],
  ['returns a Money with cents 5', { outcome: returns(new Money()), ...leaving('result.cents', 5) }],
  ['returns store', { outcome: { value: named('store') } }],
  ['returns what store.find answers', { outcome: returns(3), calls: answers(plain(3)) }],
  ['returns true', { outcome: returns(true), calls: answers(plain(true)) }],
  ['returns null', { outcome: returns(null), calls: answers(plain(null)) }],
  ['returns what it was given', { outcome: returns({ a: 1, b: 2 }), steps: [step(0, [data('A', { b: 2, a: 1 })])] }],
  ['returns 1', { outcome: returns(1), steps: [step(0, [plain(1)])] }],
  ['calls mail.send and returns 1', { outcome: returns(1), ...calling('log.info', 'mail?.send') }],
  ['returns 1', { outcome: returns(1), ...calling('a', 'b') }],
  ['calls b and c', calling('a', 'b', 'c')],
  ['logs', calling('log.info')],
  ['leaves size at 2', { outcome: { value: named('subject') }, ...leaving('subject.getSize()', 2) }],
  ['sets getaway', leaving('subject.getaway', LONG)],
  ['does nothing', {}],
  ['throws "No way"', { outcome: throws(new Error('No way\nat all')) }],
  ['rejects with an error', { outcome: throws(new Error()), steps: [step(0), step(0, [], true)] }],
  ['throws NotFoundError', { outcome: throws(new NotFoundError('Not Found')) }],
  ['throws NotFoundError "No user"', { outcome: throws(new NotFoundError('No user')) }],
  ["throws 'text'", { outcome: throws('text') }],
  ['does nothing when b and c', { conditions: ['a', 'b', 'c'] }],
  ['does nothing after add and drop when a', { conditions: ['after add', 'a', 'after drop'] }],
  ['does nothing after add twice', { conditions: ['after add', 'after add'] }],
  [
    "returns 'skipped' when store.find answers an Item",
    { outcome: returns('skipped'), calls: answers(data('ItemInterface', {})) },
  ],
  ['throws 1 when store.find answers a value', { outcome: throws(1), calls: answers(data('A<B>', {})) }],
  [
    'throws 1 when store.find answers null',
    { outcome: throws(1), calls: [...answers(plain(null)), ...calling('log').calls] },
  ],
  ["returns 'Ada'", { outcome: returns('Ada'), calls: answers(data('User', { name: 'Ada' })) }],
  ["returns 'many'", { outcome: returns('many'), calls: answers(plain(7)) }],
  ['throws 1 when a', { outcome: throws(1), calls: answers(plain(null)), conditions: ['a'] }],
])('calls a case "%s"', (title, more) => {
  expect(titleOf(seen(more), false)).toBe(title);
});

it('says of a constructor what it starts with', () => {
  expect([titleOf(seen({}), true), titleOf(seen(leaving('subject.size', 0)), true)]).toEqual([
    'can be built',
    'starts with size 0',
  ]);
});
