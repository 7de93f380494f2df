import { Readable } from 'node:stream';
import { BehaviorSubject, NEVER, of, throwError } from 'rxjs';
import { beforeAll, expect, it } from 'vitest';
import { perform } from '../../../src/scaffold/explore/perform.js';
import { renderCall } from '../../../src/scaffold/render/call.js';
import { describeGiven } from '../../../src/scaffold/render/given.js';
import { renderHookRun } from '../../../src/scaffold/render/react-hook.js';
import { plain, returns, seen, step, subjectOf } from '../../support/cases.js';

const rxjs = { toArray: 'toArray', take: 'take', lastValueFrom: 'lastValueFrom' };
const values = { given: ({ copy }) => JSON.stringify(copy) };

/** Calls `run` as the explorer would, and gives the result with the code that a test would get it by. */
async function called(run, more = {}, args = [], calls = []) {
  const target = { name: 'run', kind: 'function', callee: 'run', params: [], rxjs, ...more };
  const made = step(0, args.map(plain));
  const { value } = await perform({ named: { run: () => run } }, { calls }, undefined, target, made, args);
  return { value, made, code: renderCall(made, { subject: { targets: [target] }, values }) };
}

async function* letters() {
  yield* ['a', 'b'];
}

it.each([
  ['[...run()]', () => new Set([1, 2]).values(), [1, 2]],
  ['itemsOf(run())', letters, ['a', 'b']],
  ['textOf(run())', () => Readable.from([Buffer.from('a'), Buffer.from('b')]), 'ab'],
  ['chunksOf(run())', () => ReadableStream.from([1]), [1]],
  ['new Response(run()).text()', () => new Blob(['ab']).stream(), 'ab'],
  ['lastValueFrom(run().pipe(toArray()))', () => of(1, 2), [1, 2]],
  ['lastValueFrom((await run()).pipe(toArray()))', async () => of(1), [1]],
  ['lastValueFrom(run().pipe(take(1), toArray()))', () => new BehaviorSubject(7), [7]],
  ['run()', () => new Set([1]), new Set([1])],
])('reads a result with %s', async (code, run, value) => {
  expect(await called(run)).toMatchObject({ code, value });
});

it('fails with an observable, and gives up on a source without an end', async () => {
  await expect(called(() => throwError(() => new Error('down')))).rejects.toThrow('down');
  await expect(called(() => NEVER)).rejects.toThrow('neither emits nor ends');
  await expect(called(() => new Array(99).keys())).rejects.toThrow('endless');
});

it('calls a curried function list by list', async () => {
  expect(await called((a) => (b) => a - b, { arities: [1] }, [5, 3])).toMatchObject({ code: 'run(5)(3)', value: 2 });
});

it('notes work that goes on after the call has returned', async () => {
  const calls = [];
  const run = () => void Promise.resolve().then(() => calls.push('done'));
  expect((await called(run, { startsPromises: true }, [], calls)).made.goesOn).toBe(true);
});

it('says that an observable emits its value', () => {
  const one = seen({ steps: [{ ...step(0), reading: { kind: 'observable' } }], outcome: returns([7]) });
  expect(describeGiven(one, 'watch', one)).toEqual({ verb: 'emits', result: '7' });
});

it('renders a hook within its context, gives it a new argument and calls its action', () => {
  const [renderHook, act, createElement, theme] = ['renderHook', 'act', 'createElement', 'Theme'].map((callee) => ({
    callee,
  }));
  const hook = { renderHook, act, createElement, contexts: [theme] };
  const target = { callee: 'useSize', params: [{ name: 'theme' }, { name: 'size' }], hook };
  const events = [
    { param: 1, args: [plain(2)] },
    { member: 'grow', args: [] },
  ];
  const [acting] = renderHookRun(target, { args: [plain('dark'), plain(1)], hook: { events } }, values, 'check;', []);
  expect(acting).toEqual([
    'const { result, rerender } = renderHook((size) => useSize(size), { initialProps: 1, wrapper: ({ children }) => createElement(Theme.Provider, { value: "dark" }, children) });',
    'rerender(2);',
    'act(() => {\nresult.current.grow();\n});',
  ]);
});

let subjects;
beforeAll(async () => {
  const source = `
    import { useState } from 'react';
    interface Loans { save(id: string): void }
    export const makeRenew = (loans: Loans) => (id: string) => loans.save(id);
    export function createCounter() { let count = 0; return { add() { count++; }, total: () => count }; }
    export const between = (low: number) => (high: number) => high - low;
    const logged = <F>(work: F) => work;
    export const greet = logged((name: string) => name);
    export const maths = { double: (n: number) => n * 2, between };
    export const limits = [1, 2].map((n) => n * 2);
    export const useCount = () => useState(0);`;
  const react = { 'node_modules/react/index.d.ts': 'export function useState(first: number): [number];' };
  ({ subjects } = (await subjectOf(source, react)).model);
});

it('finds the functions that factories, wrappers and objects hold', () => {
  expect(subjects.map(({ title, variable, targets }) => [title, variable, targets.map(({ name }) => name)])).toEqual([
    ['createCounter', 'counter', ['add', 'total']],
    ['makeRenew', 'renew', ['makeRenew']],
    ['maths', '', ['double']],
    [undefined, '', ['between', 'greet', 'useCount']],
  ]);
  expect(subjects[0]).toMatchObject({
    readers: ['total()'],
    targets: [{ changesState: true }, { changesState: false }],
  });
  expect(subjects[3].targets[0].arities).toEqual([1]);
});

it('says why a hook cannot be run without a Testing Library', () => {
  expect(subjects[3].targets[2].obstacle).toContain('no Testing Library');
});
