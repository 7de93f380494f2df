import { expect, it } from 'vitest';
import { copyValue } from '../../../src/domain/calls/copy.js';
import { purposeOf } from '../../../src/scaffold/model/words.js';
import { titlesOf } from '../../../src/scaffold/render/titles.js';
import { command, data, fake, named, plain, query, returns, seen, step, throws } from '../../support/cases.js';

class NotFoundError extends Error {}
class Money {}
const LONG = 'a'.repeat(41);
const method = (name = 'run', kind = 'method') => ({ name, kind });
const answers = (value, path = 'store?.find') => [query(path, [], { how: 'returns', value })];
const calling = (...paths: string[]) => ({
  calls: paths.map((path) => command(path, [], { isQuiet: path.startsWith('log') })),
  checks: paths.map((path) => `calls:${path}`),
});
const leaving = (reader: string, value: unknown) => ({
  checks: [`state:${reader}`],
  state: { [reader]: copyValue(value) },
});

const sending = (path: string, ...args: unknown[]) => ({ calls: [command(path, args)], checks: [`calls:${path}`] });
const failing = (path: string) => ({
  calls: [query(path, [], { how: 'rejects', message: 'down' })],
  conditions: [`${path} fails`],
  outcome: throws(new Error('down')),
});

it.each([
  ['returns 3', { outcome: returns(3) }],
  ['returns a number', { outcome: { value: { is: 'masked', type: 'number' } } }],
  ['returns an empty list', { outcome: returns([]) }],
  ['returns the open orders', { outcome: returns([1, 2]) }, 'listOpenOrdersByUser'],
  ['returns the formatted price', { outcome: returns('$1') }, 'formatPrice'],
  ['returns the access token', { outcome: returns({ accessToken: LONG }) }],
  ['returns a failure', { outcome: returns({ data: null, error: { name: 'gone' } }) }],
  ['returns the failure "Gone"', { outcome: returns({ success: false, message: 'Gone' }) }],
  [
    'removes the article',
    { ...sending('repository.remove', { id: 1 }), steps: [step(0, [data('Article', { id: 1 })])] },
  ],
  ['dispatches Money', sending('commandBus.execute', new Money())],
  ['creates the user', sending('prisma.user.create', {})],
  ['sends the receipt through queue.run', calling('queue.run'), 'sendReceipt'],
  ['returns the i18n params', { outcome: returns([1]) }, 'getI18nParams'],
  [
    'throws "A thing went wrong in a way that takes many…"',
    { outcome: throws(new Error(`A thing went wrong in a way that takes many ${LONG}`)) },
  ],
  ['returns the title', { outcome: returns('Hello World') }, 'titleOf'],
  ["returns status 'up'", { outcome: returns({ key: { status: 'up' } }) }, 'checkStorage'],
  ['returns the updated user', { outcome: returns({ a: 1, b: 2, c: 3, d: 4 }) }, 'updateUser'],
  ['returns a success', { outcome: returns({ ok: true, data: [1] }) }],
  ['saves the post', { ...sending('store.save', {}), slots: [fake('store', ['save'], 'PostStore')] }],
  ['saves the post', { ...sending('rows.save', {}), slots: [fake('rows', ['save'], 'Repository<PostEntity>')] }],
  [
    'filters by email and returns the rows from the query',
    {
      calls: [
        command('builder.where', ['user.email = :email']),
        command('builder.select', ['id']),
        ...answers({ kind: 'list', of: 'array', items: [plain(1)] }, 'builder.getRawMany'),
      ],
      checks: ['calls:builder.where', 'calls:builder.select'],
      outcome: returns([1]),
    },
  ],
  ['emits 1, then 2', { outcome: returns([1, 2]), steps: [{ ...step(0), reading: { kind: 'observable' } }] }],
  ['returns a Money', { outcome: returns(new Money()) }],
  ['returns the store', { outcome: { value: named('store') } }],
  ['returns the result of store.find', { outcome: returns(3), calls: answers(plain(3)) }],
  ['returns the user from the store', { outcome: returns({ a: 1 }), calls: answers(data('IUser', { a: 1 })) }],
  [
    'saves the user and returns what save gives',
    { outcome: returns(3), calls: answers(plain(3), 'userRepository.save') },
  ],
  ['returns its input unchanged', { outcome: returns({ a: 1 }), steps: [step(0, [data('A', { a: 1 })])] }],
  ['saves the account and commits it', calling('accountRepository.save', 'account.commit')],
  ['sends the welcome email and returns true', { outcome: returns(true), ...calling('mail?.sendWelcomeEmail') }],
  ["emits 'paid'", sending('bus.emit', 'paid')],
  ['calls mail.send', sending('mail.send', 'Hello')],
  ['calls auth.signOut', calling('auth.signOut')],
  ['requests POST /emails', sending('fetch', 'https://example.com/emails?a=1', { method: 'POST' })],
  ['responds 500', { calls: [command('ctx.status', [500]), command('ctx.send', [{}])] }],
  ['calls core.setFailed', calling('core.setFailed')],
  ['throws "It is not possible to use it"', { outcome: throws(new Error(`It is not possible to use it, ${LONG}`)) }],
  ['responds 404', sending('res.status', 404)],
  ['responds 400', { outcome: returns({ statusCode: 400, data: 1 }) }],
  ['passes the request on', sending('next')],
  ['passes NotFoundError to next', sending('next', new NotFoundError())],
  ['calls back without an error', sending('callback')],
  ['calls back with the error', sending('done', new Error('down'))],
  ['calls back with the result', sending('cb', null, 3)],
  ['leaves the storage empty', leaving('subject.storage', new Map())],
  ['returns the counter provider', { outcome: returns({ provide: 1, inject: 2 }) }, 'makeCounterProvider'],
  ['returns the metric', { outcome: returns({ a: 1 }) }, 'getOrCreateMetric'],
  ['logs a warning', calling('log.warn')],
  ['leaves size at 2', { outcome: { value: named('subject') }, ...leaving('subject.getSize()', 2) }],
  ['sets the getaway', leaving('subject.getaway', LONG)],
  ['throws "No way"', { outcome: throws(new Error('No way\nat all')) }],
  ['rejects with an error', { outcome: throws(new Error()), steps: [step(0), step(0, [], true)] }],
  ['throws NotFoundError', { outcome: throws(new NotFoundError('No user')) }],
  ['passes the error on when saving the user fails', failing('userRepository.save')],
  ['does not throw after add twice', { conditions: ['after add', 'after add'] }],
])('calls a case "%s"', (title, more, name = 'run') => {
  expect(titlesOf([seen(more)], method(name))).toEqual([title]);
});

it.each([
  ['accountRepository.findById answers null', 'no account is found'],
  ['api.get answers an object whose ok is false', 'api.get reports a failure'],
  ['store.findBySlug answers a Post', 'a post is found'],
  ['clock.now answers 0', 'clock.now returns 0'],
  ["args.user.roles[0] is 'admin'", "the first role is 'admin'"],
  ['req.headers.authorization is left out', 'the authorization header is missing'],
  ['order.lineItems is empty', "the order's line items are empty"],
  ['req.secure is false', 'secure is false'],
  ['httpsOptions.keyPath is left out', 'the key path is missing'],
  ['user.isActive is false', 'the user is not active'],
  ['the earlier amount is 0', 'the earlier amount is 0'],
])('says "%s" as "%s"', (condition, words) => {
  expect(titlesOf([seen({ conditions: [condition] })], method())).toEqual([`does not throw when ${words}`]);
});

it('says how a case differs from the main one', () => {
  const cases = [
    seen({ ...calling('loanStore.save'), branches: ['it is open'] }),
    seen({ conditions: ['loan.renewals is 3'], branches: ['it is open', 'the renewals are at least 3'] }),
  ];
  expect(titlesOf(cases, method())).toEqual([
    'saves the loan',
    'does not save the loan when the renewals are at least 3',
  ]);
  const orders = [1, 0].map((total) => seen({ outcome: returns({ id: 'a', total }) }));
  expect(titlesOf(orders, method('getOrder'))).toEqual(['returns the order', 'returns the order with total 0']);
});

it('names what a case passes on, where it ends as the main one does', () => {
  const saving = (draft: boolean, conditions: string[] = []) =>
    seen({ ...sending('postStore.save', { slug: 'a', draft }), outcome: returns('created'), conditions });
  expect(titlesOf([saving(true), saving(false, ['words is 300'])], method())).toEqual([
    "saves the post and returns 'created'",
    'saves the post with draft false when the words are 300',
  ]);
});

it('says what a middleware leaves out, where it answers as usual', () => {
  expect(titlesOf([seen(calling('res.setHeader', 'next')), seen(calling('next'))], method())).toEqual([
    'passes the request on',
    'passes the request on and does not set the header',
  ]);
});

it("does not credit a factory's product with the factory's purpose", () => {
  expect(titlesOf([seen(calling('queue.run'))], { ...method('createProxy'), isSubject: true })).toEqual([
    'calls queue.run',
  ]);
});

it('says what state a hook starts with, and what an action makes of it', () => {
  const counting = (count: number, events: object[], conditions: string[]) =>
    seen({ outcome: returns({ count }), steps: [{ ...step(0), hook: { events } }], conditions });
  expect(titlesOf([counting(0, [], []), counting(1, [{}], ['after increment'])], method('useCounter'))).toEqual([
    'starts with count 0',
    'holds count 1 after increment',
  ]);
});

it('tells alike cases apart by an input rather than by a number', () => {
  const cases = [1, 2].map((size) => seen({ steps: [step(0, [plain(size)])] }));
  expect(titlesOf(cases, { ...method(), params: [{ name: 'pageSize' }] })).toEqual([
    'does not throw',
    'does not throw, given page size 2',
  ]);
});

it('tells cases on one branch apart by their values, and then by their messages', () => {
  const refused = (age: number, message: string) =>
    seen({ outcome: throws(new NotFoundError(message)), conditions: [`age is ${age}`], branches: ['it is odd'] });
  expect(titlesOf([refused(1, 'A'), refused(3, 'A'), refused(3, 'B')], method(), seen({}))).toEqual([
    'throws NotFoundError when the age is 1',
    'throws NotFoundError "A" when the age is 3',
    'throws NotFoundError "B" when the age is 3',
  ]);
});

it('takes the purpose of a bare method from its class', () => {
  expect([
    purposeOf('execute', 'GetUserQueryHandler'),
    purposeOf('buildQuery', 'Search'),
    purposeOf('addTodoUseCase', undefined),
  ]).toEqual(['GetUser', 'buildQuery', 'addTodo']);
});

it('says of a constructor what it starts with', () => {
  expect(titlesOf([seen({}), seen(leaving('subject.size', 0))], method('constructor', 'constructor'))).toEqual([
    'can be built',
    'starts with size 0',
  ]);
});
