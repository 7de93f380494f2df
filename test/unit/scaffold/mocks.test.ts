import { expect, it } from 'vitest';
import { renderModuleMock } from '../../../src/scaffold/render/mocks.js';
import { jest } from '../../../src/syntax/dialects/jest.js';
import { vitest } from '../../../src/syntax/dialects/vitest.js';

const VITEST = { api: 'vi', write: vitest.write, isTypeScript: true, modules: 'esm' };
const JEST = { api: 'jest', write: jest.write, isTypeScript: true, modules: 'esm' };
const fn = { kind: 'function' };
const render = (members: object, style: object, more = {}, isHardWired = false) =>
  renderModuleMock(
    { members: new Map(Object.entries(members)), from: 'db', why: 'uses db', ...more },
    'db',
    style,
    isHardWired,
  ).split('\n');

it.each([
  [{ a: fn, B: { kind: 'class' }, c: { kind: 'value', code: '1' } }, VITEST, '{ a: vi.fn(), B: class {}, c: 1 }'],
  [{ a: { kind: 'value' }, 'a.b': fn, c: { kind: 'value' } }, VITEST, '{ a: { b: vi.fn() }, c: {} }'],
  [{ default: fn, 'default.get': fn }, VITEST, '{ default: Object.assign(vi.fn(), { get: vi.fn() }) }'],
  [{ '': fn }, { ...JEST, modules: 'commonjs' }, 'jest.fn()'],
  [{ 'default.get': fn, a: fn }, JEST, '{ __esModule: true,  default: { get: jest.fn() }, a: jest.fn()  }'],
  [{ defaults: fn }, JEST, '{ defaults: jest.fn() }'],
])('mocks %j', (members, style, exported) => {
  expect(render(members, style)).toEqual(['// This module does I/O.', `${style.api}.mock('db', () => (${exported}));`]);
});

it("keeps the other exports in each runner's way", () => {
  const [onVitest, onJest] = [VITEST, JEST].map((style) => render({ a: fn }, style, { keepsOthers: true })[1]);
  expect(onVitest).toContain("vi.mock('db', async (importOriginal) => ({ ...(await importOriginal<object>()),");
  expect(onJest).toContain("jest.mock('db', () => ({ ...jest.requireActual<object>('db'),");
});

it('keeps a reason with a line break inside its comment', () => {
  expect(render({ a: fn }, VITEST, { why: 'uses a\nrun()' })[0]).toBe('// This module uses a run().');
});

it('says why, and how to do without the mock', () => {
  expect(render({ default: fn }, { ...JEST, modules: 'esm-unhoisted' }, { why: 'uses node:fs' }, true)).toEqual([
    '// This module uses node:fs.',
    '// Inject what the code needs of it, and a fake can replace this mock.',
    "jest.unstable_mockModule('db', () => ({ default: jest.fn() }));",
  ]);
});
