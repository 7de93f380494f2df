import { beforeAll, expect, it } from 'vitest';
import { Chooser } from '../../../src/scaffold/explore/choose.js';
import { chooseEnvironment, setEnvironment } from '../../../src/scaffold/explore/environment.js';
import { Fixtures } from '../../../src/scaffold/explore/fixtures.js';
import { renderEnvironment } from '../../../src/scaffold/render/hooks.js';
import { subjectOf } from '../../support/cases.js';

const PACKAGE = `
  export interface Query<T> extends PromiseLike<T[]> {
    where(filter: object): this;
    insert(row: object): this;
    table: string;
    first(): Promise<T | undefined>;
  }
  export interface Db<T extends object = any, R = T> {
    (table: string): Query<T>;
    transaction(work: (trx: Db.Transaction) => Promise<void>): Promise<void>;
  }
  export namespace Db { interface Transaction { commit(): void } }
  export interface Nested { [key: string]: undefined | string | string[] | Nested }
  export interface Incoming { params: Record<string, string>; query: Nested; body: any; end(): void }
  export interface Reply { data: any; status: number; config: object }
  export interface Outgoing { status(code: number): this; send(): this }
  export interface Http { getResponse(): Outgoing }
  export interface Host { switchToHttp(): Http }
  export interface Client { get(url: string): Promise<Reply> }`;

const GLOBALS = `
  interface Response { ok: boolean; status: number; json(): Promise<any> }
  declare class Headers { constructor(from?: Headers); get(name: string): string | null }
  declare function fetch(url: string, init?: object): Promise<Response>;`;

const SOURCE = `
  import type { Client, Db, Host, Incoming } from 'kit';
  export async function add(db: Db) {
    const row = await db('points').where({ id: 1 }).first();
    await db('points').insert({ total: (row?.total ?? 0) + 1 });
    await db.transaction(async (trx) => trx.commit());
  }
  export async function list(db: Db) {
    const query = db('points').where({ active: true });
    const rows = await query;
    return rows.map((row) => row.name.trim());
  }
  export async function loose(model: any) {
    const [first] = await model.find({ active: true }).sort('name').exec();
    return first.age * 2;
  }
  async function tokenIn(response: Response) { return (await response.json()).token.trim(); }
  export async function send() {
    const token = await tokenIn(await fetch('/token'));
    const response = await fetch('/parcels', { body: token });
    if (response.status !== 201) throw new Error('Not created');
    return ((await response.json()) as { id: number }).id;
  }
  export async function both(client: Client) {
    const { data } = await client.get('/token');
    return (await client.get(data.next)).data.items[0].name;
  }
  export function kept(first: Outgoing, second: Incoming) {
    const byName: Record<string, { send(): unknown }> = {};
    const ended = new Map<string, { end(): void }>();
    byName['a'] = first;
    ended.set('b', second);
    const found = byName['a'];
    return [found.send(), ended.get('b')?.end()];
  }
  export function mode() { return process.env.MODE === 'fast' ? 1 : 2; }
  export async function grouped(db: Db) { return await db('points').where(() => 1).first(); }
  export function reply(host: Host) { const http = host.switchToHttp(); http.getResponse().status(400).send(); }
  export class Refused extends Error { constructor(readonly status: number) { super(); } }
  export function statusOf(error: unknown) { return error instanceof Refused ? error.status : 500; }
  export class Lazy<T> { constructor(private held: T) {} get() { return this.held; } }
  export function through(lazy: Lazy<Client>) { return lazy.get().get('/'); }
  const RATES: Record<string, number> = { low: 1, high: 2 };
  export function rateOf(band: string) { return RATES[band]; }
  export function forward(headers: Headers) { return [headers.get('referer'), new Headers(headers)]; }
  export function tableOf(db: Db) { return db('points').where({}).table; }
  function pageOf(query: Incoming['query']) { return Number(query['page']) > 40; }
  export function handle(req: Incoming) {
    const { params: { id }, body } = req;
    return [id, pageOf(req.query), body.user.name.trim()];
  }`;

let model;
beforeAll(async () => {
  ({ model } = await subjectOf(SOURCE, {
    'node_modules/kit/index.d.ts': PACKAGE,
    'node_modules/@types/node/index.d.ts': GLOBALS,
  }));
});

const paramsOf = (name) => model.subjects.flatMap(({ targets }) => targets).find((it) => it.name === name).params;

/** Builds a function's usual arguments. `at` says that a fake's next call comes from its nth place in the code. */
function inputsOf(name, choices = {}) {
  const chooser = new Chooser(choices, { strings: [], numbers: [], lengths: [] }, []);
  const fixtures = new Fixtures({ realm: globalThis, named: {} }, chooser, undefined);
  fixtures.phase = 'test';
  const args = chooser.arguments(paramsOf(name), 'args').map((value) => fixtures.build(value));
  const at = (path, nth) => (fixtures.from = Object.keys(chooser.functions.get(path).answers)[nth]);
  return { args, chooser, fixtures, at };
}

it('gives each query one fake, whose steps are asserted and whose end answers', async () => {
  const { args, fixtures, at } = inputsOf('add');
  const [db] = args;
  at('db', 0);
  expect(await db('points').where({ id: 1 }).first()).toEqual({ total: expect.any(Number) });
  at('db', 1);
  expect(Object.keys(db('points'))).toEqual(['insert']);
  expect(fixtures.calls.filter(({ isCommand }) => isCommand).map(({ path }) => path)).toEqual(['query.where']);
});

it('keeps the members of a callable collaborator, and writes types that meet their constraints', () => {
  const [{ shape }] = paramsOf('add');
  expect(shape.type).toBe('Db');
  expect(shape.members.map(({ name }) => name)).toEqual(['transaction']);
  expect(shape.members[0].shape.answers[''].callback.args[0].shape.type).toBe('Db.Transaction');
});

it('lets a builder that was kept in a variable be awaited', async () => {
  const { args, at } = inputsOf('list');
  at('db', 0);
  expect(await args[0]('points').where({})).toEqual([{ name: expect.any(String) }]);
});

it('tells an untyped builder from a list', async () => {
  const [collection] = inputsOf('loose').args;
  expect(await collection.find({}).sort('name').exec()).toEqual([{ age: expect.any(Number) }]);
});

it('answers each fetch with a real response of its own', async () => {
  const { chooser, fixtures, at } = inputsOf('send');
  chooser.functions.set('fetch', model.functions.fetch);
  const replyAt = async (nth) => {
    at('fetch', nth);
    const response = await fixtures.fakeFunction('fetch')();
    return [response instanceof Response, response.status, await response.json()];
  };
  expect(await replyAt(0)).toEqual([true, 200, { token: expect.any(String) }]);
  expect(await replyAt(1)).toEqual([true, 201, { id: expect.any(Number) }]);
});

it("shapes a client's reply by what is read of that reply", async () => {
  const { args, at } = inputsOf('both');
  at('client.get', 0);
  expect(await args[0].get('/token')).toEqual({ data: { next: expect.any(String) } });
  at('client.get', 1);
  expect(await args[0].get('next')).toEqual({ data: { items: [{ name: expect.any(String) }] } });
});

it('gives a request the keys that the handler and its helpers read, with numerals where they are parsed', () => {
  expect(inputsOf('handle').args).toEqual([
    { params: { id: expect.any(String) }, query: { page: '3' }, body: { user: { name: expect.any(String) } } },
  ]);
  const page = paramsOf('handle')[0].shape.fields.find(({ name }) => name === 'query').shape.fields[0];
  expect(page.shape.members.map(({ value }) => value.copy)).toEqual(['3', '40', '41', '39', '0', '1000']);
});

it('goes on with a chain after a step that takes a function', () => {
  const { args, at } = inputsOf('grouped');
  at('db', 0);
  expect(args[0]('points').where(() => 1)).toHaveProperty('first');
});

it('sets a variable to what the code compares it with, for one run', () => {
  const target = model.subjects.flatMap(({ targets }) => targets).find(({ name }) => name === 'mode');
  const chosen = (choices) => chooseEnvironment(target, model.environment, new Chooser(choices, target.literals, []));
  expect([chosen({}), chosen({ 'env.MODE?': 1 })]).toEqual([{}, { MODE: 'fast' }]);

  const host = { env: { HOME: '/home' }, arch: 'arm64' };
  const restore = setEnvironment(host, { MODE: 'fast', HOME: null, 'process.arch': 'x64' });
  expect(host).toEqual({ env: { MODE: 'fast' }, arch: 'x64' });
  restore();
  expect(host).toEqual({ env: { HOME: '/home' }, arch: 'arm64' });
  expect(renderEnvironment({ MODE: 'fast', HOME: null, 'process.arch': 'x64' })).toEqual([
    "Object.assign(process.env, { MODE: 'fast', HOME: undefined });",
    "Object.defineProperty(process, 'arch', { value: 'x64' });",
  ]);
});

it('keeps what a getter hands out apart from its holder', () => {
  const [{ shape }] = paramsOf('reply');
  const context = shape.fields[0].shape.answers[''].value;
  expect(context.fields.map(({ name }) => name)).toEqual(['getResponse']);
});

it('gives an error a status that errors have', () => {
  const [{ shape }] = paramsOf('statusOf');
  expect(shape.members[0].args[0].shape.members.map(({ value }) => value.copy)).toEqual([400, 404, 500]);
});

it('fakes a generic wrapper, so that what it holds has its members', () => {
  const [lazy] = inputsOf('through').args;
  expect(Object.keys(lazy.get())).toEqual(['get']);
});

it('looks a text up by the keys that the table has', () => {
  expect([0, 1].map((nth) => inputsOf('rateOf', { 'args.band|': nth }).args[0])).toEqual(['low', 'high']);
});

it('gives real headers to code that copies them', () => {
  expect([...inputsOf('forward').args[0].keys()]).toEqual(['referer']);
});

it('gives a builder the properties that are read of it', () => {
  const { args, at, chooser } = inputsOf('tableOf');
  const answers = Object.values(chooser.functions.get('db').answers);
  at(
    'db',
    answers.findIndex(({ value }) => value.fields.some(({ name }) => name === 'table')),
  );
  expect(args[0]('points').where({}).table).toBe('table');
});

it('gives what is read of a value after it was kept under a narrower type', () => {
  expect(inputsOf('kept').args).toMatchObject([{ send: expect.any(Function) }, { end: expect.any(Function) }]);
});
