import { beforeAll, expect, it } from 'vitest';
import { projectWith, VITEST } from './support/project.js';
import { audit } from './support/report.js';

const SOURCE = `import { writeFileSync } from 'node:fs';
export interface Store {
  find(): Promise<{ role: 'admin' | 'guest' } | null>;
  list(): string[];
  count(): number;
  isOpen(): boolean;
  save(): Promise<void>;
  varied(): boolean;
  isBroken(): boolean;
  name(): Promise<string>;
  size(): number;
}
export async function user(store: Store) {
  const found = await store.find();
  if (!found) return 'nobody';
  const { role } = found;
  return role === 'admin' ? 'boss' : 'visitor';
}
export const first = (store: Store) => (store.list().length === 0 ? 'empty' : 'some');
export const crowd = (store: Store) => (store.count() > 10 ? 'many' : 'few');
export function door(store: Store, isKnocking: boolean) {
  if (isKnocking) return 'knock';
  return store.isOpen() ? 'open' : 'closed';
}
export async function keep(store: Store) {
  try {
    await store.save();
    return 'kept';
  } catch {
    return 'lost';
  }
}
export const both = (store: Store) => (store.varied() ? 'this' : 'that');
export function alarm(store: Store) {
  if (store.isBroken()) writeFileSync('alarm.txt', 'alarm');
}
export const describe = async (store: Store) => [await store.name(), store.size()];`;

const TEST = `import { expect, it, vi } from 'vitest';
import * as a from './a.js';
const store = {
  find: vi.fn(async () => ({ role: 'admin' })),
  list: vi.fn(() => ['x']),
  count: vi.fn(() => 3),
  isOpen: vi.fn(() => true),
  save: vi.fn(async () => {}),
  varied: vi.fn().mockReturnValueOnce(true).mockReturnValueOnce(false),
  isBroken: vi.fn(() => false),
  name: vi.fn(() => String(1)),
  size: vi.fn(() => JSON.parse('"7"')),
} as any;
it('goes the usual way', async () => {
  expect([await a.user(store), a.first(store), a.crowd(store), a.door(store, false), await a.keep(store)]).toEqual(['boss', 'some', 'few', 'open', 'kept']);
  a.both(store), a.both(store), a.alarm(store), await a.describe(store);
});`;

let result: Awaited<ReturnType<typeof audit>>;
beforeAll(async () => {
  result = await audit(projectWith({ ...VITEST, 'src/a.ts': SOURCE, 'src/a.test.ts': TEST }));
});

it.each([
  ["'nobody' ->", 'find never answers null', 'store.find.mockResolvedValueOnce(null)'],
  ['!found -> false', 'find never answers null', 'store.find.mockResolvedValueOnce(null)'],
  [
    "'visitor' ->",
    "find never gives an answer whose role is 'guest'",
    "store.find.mockResolvedValueOnce({ role: 'guest' })",
  ],
  ["'empty' ->", 'list never answers []', 'store.list.mockReturnValueOnce([])'],
  ["'many' ->", 'count never answers 11', 'store.count.mockReturnValueOnce(11)'],
  ["'closed' ->", 'isOpen never answers false', 'store.isOpen.mockReturnValueOnce(false)'],
  ["'lost' ->", 'save never rejects', "store.save.mockRejectedValueOnce(new Error('failed'))"],
])('proves that %s is hidden because %s', (mutant, lack, stub) => {
  expect(result.blameOf(mutant)).toMatchObject({ kind: 'pinned', confidence: 'proven' });
  expect(result.evidenceOf(mutant)).toMatchObject({
    message: expect.stringContaining(lack),
    advice: expect.stringContaining(stub),
  });
});

it.each(["'knock' ->", "'that' ->"])('blames no double for %s', (mutant) => {
  expect(result.blameOf(mutant)).toBeUndefined();
});

it('does not try an answer that would lead to I/O', () => {
  expect(result.blameOf("'alarm' ->")).toMatchObject({
    confidence: 'likely',
    message: expect.stringContaining('writeFileSync uses node:fs'),
  });
});

it('finds the lies in what the doubles answered, and only those', () => {
  const lies = result.report.findings
    .filter(({ kind }) => kind === 'lying')
    .map(({ double, message }) => [double.name, message]);
  expect(lies).toEqual([
    ['store.name', expect.stringContaining('answers at once')],
    ['store.size', expect.stringContaining('returns number, but the mock answers a string. It is quiet')],
  ]);
});
