import { expect, it } from 'vitest';
import { importing } from '../../../src/edit/edit.js';
import { Editor } from '../../../src/edit/editor.js';
import { waysToAccess } from '../../../src/fix/double-access.js';
import { testsAfterHooks } from '../../../src/fix/placements.js';
import { DIALECTS } from '../../../src/syntax/dialects/dialects.js';
import { findDoubleSites } from '../../../src/syntax/double-sites.js';
import { findTestBlocks } from '../../../src/syntax/test-blocks.js';

const PATH = 'a.test.ts';
const write = DIALECTS.find((dialect) => dialect.write?.api === 'jest')!.write;

function open(code: string) {
  const editor = new Editor(PATH, code, 'esm', (text) => Promise.resolve(text));
  const texts = new Map([['a.ts', 'export const run = (port) => [port.send(), fetch()];']]);
  return {
    path: PATH,
    editor,
    tests: findTestBlocks(editor.ast).filter(({ kind }) => kind === 'test'),
    style: { write, isTypeScript: true, modules: 'esm' },
    mutated: { texts, project: { files: ['a.ts'] }, graph: { resolve: () => undefined } },
    importsFor: () => importing(),
  };
}

/** The best way to the double that starts at the `@` in `marked`, and the file with its edit. */
async function reach(marked: string, callee = 'port.send') {
  const file = open(marked.replace('@', ''));
  const site = findDoubleSites(PATH, file.editor.ast).find(({ start }) => start === marked.indexOf('@'))!;
  const call = { file: 'a.ts', callee, name: callee.split('.').at(-1) };
  const traced = { site, call, double: { name: site.name || callee }, isMock: site.kind !== 'function' };
  const [way] = waysToAccess(file as never, file.tests[0]!, traced as never);
  return [way!.expression, (await file.editor.apply(way!.edit))!.replaceAll('\n', ' ')];
}

const TEST = "it('a', () => { go(); });";

it.each([
  [
    "function rig() { const port = { send: @jest.fn() }; return { fakes: { port } }; } it('a', () => { const { fakes } = rig(); });",
    'fakes.port.send',
  ],
  ["const make = () => ({ send: @jest.fn() }); it('a', () => { const fake = make(); });", 'fake.send'],
  [`const mockSend = jest.fn(); const port = { send: @(...args) => mockSend(...args) }; ${TEST}`, 'mockSend'],
])('needs no edit in %s', async (marked, expression) => {
  expect(await reach(marked)).toEqual([expression, marked.replace('@', '')]);
});

it('names a stubbed global as production code does', async () => {
  const [expression] = await reach(`vi.stubGlobal('fetch', @vi.fn()); ${TEST}`, 'fetch');
  expect(expression).toBe('fetch');
});

it.each([
  [
    "beforeEach(() => { use({ provide: 'PORT', useValue: { send: @jest.fn().mockReturnValue(1) } }); });",
    'portSend',
    "let portSend: jest.Mock; beforeEach(() => { portSend = jest.fn().mockReturnValue(1); use({ provide: 'PORT', useValue: { send: portSend } }); });",
  ],
  [
    'beforeEach(() => { const send = @jest.fn(); });',
    'send',
    'let send: jest.Mock; beforeEach(() => { send = jest.fn(); });',
  ],
  [
    "import { mock } from 'jest-mock-extended'; beforeEach(() => { const port = @mock<Port>(); });",
    'port',
    "import { mock } from 'jest-mock-extended'; let port: ReturnType<typeof mock<Port>>; beforeEach(() => { port = mock<Port>(); });",
  ],
  ['@function send() {}', 'send', 'const send = jest.fn(function send() {});'],
  [
    "jest.mock('sdk', () => ({ connect: () => ({ send: @jest.fn() }) }));",
    'mockSend',
    "const mockSend = jest.fn(); jest.mock('sdk', () => ({ connect: () => ({ send: mockSend }) }));",
  ],
])('gives a name to the double in %s', async (marked, expression, edited) => {
  expect(await reach(`${marked} ${TEST}`)).toEqual([expression, `${edited} ${TEST}`]);
});

it('names an export that production code takes from a barrel as the test imports it', () => {
  const file = open(`import { check } from './utils/check'; jest.mock('./utils/check'); ${TEST}`);
  file.mutated.texts.set('a.ts', "import { check } from './utils'; check();");
  const site = findDoubleSites(PATH, file.editor.ast).find(({ kind }) => kind === 'module');
  const call = { file: 'a.ts', callee: 'check', name: 'check', importedFrom: './utils' };
  const traced = { site, call, double: { name: 'check' }, isMock: true };
  expect(waysToAccess(file as never, file.tests[0]!, traced as never)[0]?.expression).toBe('check');
});

it('asserts on a call from beforeAll in the test of that block which speaks of the double', () => {
  const file = open(`it('outside', () => { go(); });
describe('block', () => {
  beforeAll(() => { run(port); });
  it('first', () => { go(); });
  it('sends', () => { expect(port.send).toHaveBeenCalled(); });
});`);
  const tests = testsAfterHooks(file as never, { call: { name: 'send' } } as never);
  expect(tests.map(({ titles }) => titles.at(-1))).toEqual(['sends']);
});
