import { beforeAll, expect, it } from 'vitest';
import { Chooser } from '../../../src/scaffold/explore/choose.js';
import { Fixtures } from '../../../src/scaffold/explore/fixtures.js';
import { perform } from '../../../src/scaffold/explore/perform.js';
import { numbersFor, stringsFor, UUID } from '../../../src/scaffold/explore/samples.js';
import { flagOf } from '../../../src/scaffold/model/words.js';
import { renderCall } from '../../../src/scaffold/render/call.js';
import { ioOfImport } from '../../../src/types/package-io.js';
import { plain, step, subjectOf } from '../../support/cases.js';

const NO_LITERALS = { strings: [], numbers: [], lengths: [] };
const SOURCE = `
  declare global { interface SymbolConstructor { readonly dispose: unique symbol } }
  interface Post { createdAt?: Date; removedAt?: Date; deleted_at: Date | null }
  export function datesOf(post: Post) { return [post.createdAt, post.removedAt, post.deleted_at]; }
  export function load(path: string, callback: any) { return path ? callback() : fail(); function fail() { return callback(new Error()); } }
  export function around(callback: () => number) { return callback(); }
  interface Lock { key: string; [Symbol.dispose](): void }
  export function keyOf(held: Lock) { using lock = held; return lock.key; }
  export interface Gauge { set(value: number): void }
  export function gaugeOf(find: () => Gauge) { return find(); }
  type Provider = { useValue: number } | { provide: string; useFactory: (step: number) => number };
  export function provide(start: number): Provider {
    return { provide: 'count', useFactory(step: number) { return step > 0 ? start + step : start; } };
  }
  function partsOf(host: any): { res: any } { return { res: host.response }; }
  export function statusIn(host: any) { const { res } = partsOf(host); return res.status * 2; }
  export function retries() {
    const count = Number(process.env.RETRIES ?? 0);
    if (count < 0) throw new Error(\`Bad: \${process.env.RETRIES}\`);
    return count;
  }`;

let model;
beforeAll(async () => {
  ({ model } = await subjectOf(SOURCE));
});

const targetOf = (name) => model.subjects.flatMap(({ targets }) => targets).find((it) => it.name === name);

function usualArguments(name) {
  const chooser = new Chooser({}, NO_LITERALS, []);
  const fixtures = new Fixtures({ realm: globalThis, named: {} }, chooser, undefined);
  return { args: chooser.arguments(targetOf(name).params, 'args').map((value) => fixtures.build(value)), fixtures };
}

it('gives a record that is still in use', () => {
  expect(usualArguments('datesOf').args).toEqual([{ createdAt: expect.any(Date), deleted_at: null }]);
});

it('takes a returned Node-style callback for a command, and any other for a query', () => {
  const answersOf = (name) => Object.values(targetOf(name).params.at(-1).shape.answers).map(({ value }) => value);
  expect(answersOf('load')[1]).toBeUndefined();
  expect(answersOf('around')[0]).toEqual({ kind: 'number' });
});

it('gives a resource that `using` can release', () => {
  const { args, fixtures } = usualArguments('keyOf');
  args[0][Symbol.dispose]();
  expect(fixtures.calls.map(({ path }) => path)).toEqual(['held[Symbol.dispose]']);
});

it('knows an answer of which nothing is read by its identity', () => {
  const { args, fixtures } = usualArguments('gaugeOf');
  expect(fixtures.copy(args[0]())).toEqual({ is: 'opaque', text: 'named:gauge' });
});

it('calls a function in a returned object, which takes its branches with it', async () => {
  const target = targetOf('useFactory');
  const made = step(0, [plain(5), plain(3)]);
  const named = { provide: () => (start) => ({ useFactory: (more) => start + more }) };
  expect(await perform({ named }, { calls: [] }, undefined, target, made, [5, 3])).toEqual({ value: 8 });
  expect(renderCall(made, { subject: { targets: [target] }, values: { given: ({ copy }) => copy } })).toBe(
    '(provide(5) as Extract<ReturnType<typeof provide>, { useFactory: unknown }>).useFactory(3)',
  );
  expect([targetOf('provide').branches.length, target.branches.length]).toEqual([0, 2]);
});

it('follows a value through the object that a helper returns', () => {
  expect(usualArguments('statusIn').args).toEqual([{ response: { status: 200 } }]);
});

it('leaves a variable with a default unset, though an error quotes it', () => {
  expect(targetOf('retries').variables).toMatchObject([{ name: 'RETRIES', hasDefault: true }]);
});

it('lets a command succeed, and tries a UUID for an id', () => {
  expect(numbersFor('exitCode', 0, NO_LITERALS)[0]).toBe(0);
  expect(stringsFor('userId', 0, NO_LITERALS)).toContain(UUID);
});

it('does not take a package that only computes for I/O where it cannot be found', () => {
  expect(['lodash', 'pg'].map((name) => ioOfImport(name, 'get', '/nowhere/a.ts'))).toEqual(['pure', 'missing']);
});

it('tells two URLs apart, and gives only content types that exist', () => {
  const usual = (name, nth) => stringsFor(name, nth, NO_LITERALS)[0];
  expect([usual('html_url', 0), usual('uploadUrl', 0), usual('contentType', 1)]).toEqual([
    'https://example.com/html',
    'https://example.com/upload',
    'text/plain',
  ]);
});

it('reads a name that ends in "matches" as a flag', () => {
  expect(flagOf('passwordMatches', false)).toBe('the password does not match');
});
