import { describe, expect, it } from 'vitest';
import { Editor } from '../../../src/edit/editor.js';
import { withoutUnusedVariables } from '../../../src/edit/unused-variables.js';
import { retimed } from '../../../src/fix/lying.js';
import { actsOf, callersOf } from '../../../src/fix/sibling/act.js';
import { changeWritten } from '../../../src/fix/sibling/answer-code.js';
import { assertionOn } from '../../../src/fix/sibling/outcome.js';
import { chooseAssertions } from '../../../src/fix/sibling/sent-calls.js';
import { canBeRepeated } from '../../../src/fix/written-answers.js';
import { sinon } from '../../../src/syntax/dialects/sinon/sinon.js';
import { vitest } from '../../../src/syntax/dialects/vitest.js';
import { findDoubleSites } from '../../../src/syntax/double-sites.js';
import { findTestBlocks } from '../../../src/syntax/test-blocks.js';
import { parseCode } from '../../../src/syntax/tree.js';

const textIn = (code: string) => (node) => code.slice(node.start, node.end);

describe('callersOf', () => {
  it('follows the calls within the file', () => {
    const code = 'const top = () => stock(); class Shop { run() { top(); } other() {} }';
    const start = code.indexOf('stock');
    expect([...callersOf(parseCode('a.ts', code), { start, end: start + 7 })]).toEqual(['top', 'run']);
  });
});

describe('actsOf', () => {
  it.each([
    ['in an assertion', "it('a', async () => { seed(); await expect(shop.run(1)).rejects.toThrow(); });", ['seed();']],
    ['in a try', "it('a', () => { try { const n = 1; shop.run(1); } catch { log(); } });", ['const n = 1;']],
    ['in a hook', "beforeEach(() => { seed(); shop.run(1); }); it('a', () => { expect(x).toBe(1); });", []],
    ['before its handlers', "it('a', () => { return shop.run(1).then(check); });", []],
  ])('finds the act %s', (_, code, setUp) => {
    const ast = parseCode('a.ts', code);
    const [act] = actsOf(ast, findTestBlocks(ast)[0], new Set(['run']));
    expect([act.expression, ...act.setUp].map(textIn(code))).toEqual(['shop.run(1)', ...setUp]);
  });

  it('takes the last call before the assertions when none is known by name', () => {
    const code = "it('a', () => { seed(); go(); x.mockClear(); expect(x).toBe(1); tidy(); });";
    const ast = parseCode('a.ts', code);
    const acts = actsOf(ast, findTestBlocks(ast)[0], new Set(['run']));
    expect(acts.map(({ expression }) => textIn(code)(expression))).toEqual(['go()']);
  });
});

describe('canBeRepeated', () => {
  it.each([
    ["sandbox.stub(git, 'push')", false, sinon],
    ['(git.push as sinon.SinonStub)', true, sinon],
    ["vi.spyOn(git, 'push')", true, vitest],
  ])('%s: %s', (code, expected, { write }) => {
    expect(canBeRepeated(parseCode('a.ts', code).program.body[0].expression, write)).toBe(expected);
  });
});

describe('changeWritten', () => {
  it.each([
    ['{ a: 1, b: 2 } as Item', ['a'], '{ a: null, b: 2 } as Item'],
    ['{ b: 2 }', ['a', 'c'], '{ b: 2, a: { c: null } }'],
    ['item', ['a', 'c'], '{ ...item, a: { ...item.a, c: null } }'],
    ['[{ a }]', ['0', 'a'], '[{ a: null }]'],
  ])('changes %s at %j', (written, path, changed) => {
    const code = `f(${written})`;
    const [argument] = parseCode('a.ts', code).program.body[0].expression.arguments;
    expect(changeWritten(argument, path, 'null', textIn(code))).toBe(changed);
  });
});

describe('assertionOn', () => {
  const object = (fields, name?) => ({ is: 'object', class: name, fields });

  it('pins a long result only where a mutant changes it', () => {
    const outcome = (total) => ({ promised: true, threw: false, value: object({ note: 'x'.repeat(200), total }) });
    expect(assertionOn('run()', outcome(1), [outcome(2)])).toBe('expect(await run()).toMatchObject({ total: 1 });');
  });

  it('pins no TypeError', () => {
    const value = object({ message: 'no' }, 'TypeError');
    expect(assertionOn('run()', { promised: false, threw: true, value }, [])).toBeUndefined();
  });
});

describe('withoutUnusedVariables', () => {
  it('drops what only unused variables need, and keeps their calls', () => {
    const code = 'const a = 1;\nconst b = { a };\nconst user = await seed();\nconst id = 2;\nrun(id);';
    expect(withoutUnusedVariables('a.ts', code)).toBe('await seed();\nconst id = 2;\nrun(id);');
  });
});

describe('retimed', () => {
  const AT_ONCE = 'const db = { get: vi.fn(() => 1) }; db.get.mockReturnValueOnce(2); db.put.mockReturnValue(3);';
  const LATER = 'const db = { get: vi.fn(async () => 1) }; db.get.mockResolvedValueOnce(2); db.put.mockReturnValue(3);';

  it.each([
    [AT_ONCE, true, LATER],
    [LATER, false, AT_ONCE],
  ])('changes only that double in %s', async (before, isAsync, after) => {
    const editor = new Editor('a.ts', before, 'esm', async (code) => code);
    const [site] = findDoubleSites('a.ts', editor.ast);
    const traced = { site, double: { name: 'db.get' }, call: { name: 'get', callee: 'db.get' } };
    const edit = retimed({ editor, path: 'a.ts', style: { write: vitest.write } }, traced, isAsync);
    expect(await editor.apply(edit)).toBe(after);
  });
});

describe('chooseAssertions', () => {
  const dropped = (run, expression: string, isQuiet: boolean) => ({
    run,
    isQuiet,
    access: { expression },
    difference: { change: 'missing', index: 0, expectedCount: 1, actualCount: 0, expected: [1] },
  });
  const chosen = (changes) => chooseAssertions(vitest.write, changes).map(({ code }) => /\((.*?)\)/.exec(code)[1]);
  const logged = [dropped('a', 'log.warn', true), dropped('b', 'log.warn', true)];

  it('asserts on a logger only for the mutants that nothing else shows', () => {
    expect(chosen([...logged, dropped('a', 'db.save', false), dropped('b', 'mail.send', false)])).toEqual([
      'db.save',
      'mail.send',
    ]);
    expect(chosen([...logged, dropped('a', 'db.save', false)])).toEqual(['db.save', 'log.warn']);
  });
});
