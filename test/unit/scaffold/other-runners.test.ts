import { describe, expect, it } from 'vitest';
import { copyValue } from '../../../src/domain/calls/copy.js';
import { loadProject } from '../../../src/engine/load-project.js';
import { assertionOn } from '../../../src/fix/sibling/outcome.js';
import { effectImports, libraryImports } from '../../../src/scaffold/api-imports.js';
import { FrozenClock } from '../../../src/scaffold/explore/clock.js';
import { chooseFakes } from '../../../src/scaffold/fakes/choose.js';
import { Names } from '../../../src/scaffold/model/names.js';
import { styleOf as styleOfProject } from '../../../src/scaffold/style.js';
import { chooseSwap } from '../../../src/scaffold/swaps/choose.js';
import { blameUnmocked, withMembersSwapped } from '../../../src/scaffold/swaps/members.js';
import { BUILT_IN, withBlocks } from '../../../src/scaffold/templates/templates.js';
import { chaiShould } from '../../../src/syntax/dialects/chai/styles.js';
import { writer as nodeTest } from '../../../src/syntax/dialects/node-test/write.js';
import { sinonWriter } from '../../../src/syntax/dialects/sinon/write.js';
import { folderWith } from '../../support/folder.js';

const sinon = sinonWriter(chaiShould);
const styleOf = (write, modules = 'commonjs') => ({ api: write.api, write, modules, isTypeScript: false });

it.each([
  [sinon, ['find.onFirstCall().returns(1).onSecondCall().returns(2);']],
  [nodeTest, ['find.mock.mockImplementationOnce(() => 1);', 'find.mock.mockImplementationOnce(() => 2, 1);']],
])('gives answers in turn without the support file (%#)', (write, lines) => {
  const fakes = chooseFakes({ hasSupportFile: true, specifiers: [] }, { style: styleOf(write) });
  const answers = ['1', '2'].map((value) => ({ how: 'returns', value }));
  expect(fakes.answer({ path: 'find', mock: 'find', answers })).toEqual(lines);
});

it('imports each name from its own library', () => {
  const code = 'sinon.stub(); total.should.equal(1);';
  expect([...libraryImports(styleOf(sinon), code), ...effectImports(styleOf(sinon), code)]).toMatchObject([
    { local: 'sinon', name: '*', specifier: 'sinon' },
    { local: '', specifier: 'chai/register-should.js' },
  ]);
});

it.each([
  [{ module: 'CommonJS' }, '*'],
  [{ module: 'CommonJS', esModuleInterop: true }, 'default'],
  [{ module: 'nodenext' }, 'default'],
])('under %j imports Sinon as %s', (compilerOptions, name) => {
  const { root } = folderWith({
    'package.json': JSON.stringify({ scripts: { test: 'mocha' }, devDependencies: { mocha: '11', sinon: '15' } }),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'a.ts': 'export const a = 1;',
  });
  const project = loadProject(root);
  expect(libraryImports(styleOfProject(project, project.runner!, 'a.ts'), 'sinon.stub();')).toMatchObject([{ name }]);
});

it('writes a todo of Mocha as a test without a body', () => {
  expect(withBlocks(BUILT_IN, 'it', sinon).render('todo', { title: "'adds'" })).toBe("it('adds');");
});

it('expects undefined fields, and no class, of a library that looks at them', () => {
  const assertion = (value) =>
    assertionOn('result', { promised: false, threw: false, value: copyValue(value) }, [], nodeTest.assert);
  class Receipt {
    total = 2;
  }
  expect(assertion({ a: 1, b: undefined })).toBe('assert.deepStrictEqual(result, { a: 1, b: undefined });');
  expect(assertion(new Receipt())).toBe('assert.strictEqual(result.total, 2);');
});

describe('replacing an import', () => {
  const FLAG = '--experimental-test-module-mocks';

  it.each([
    [sinon, { devDependencies: { proxyquire: '2' } }, [], { by: 'loader', loader: { name: 'proxyquire' } }],
    [sinon, { type: 'module', devDependencies: { proxyquire: '2' } }, [], { by: 'members', lacks: 'esmock' }],
    [nodeTest, {}, [FLAG], { by: 'runner', isLate: true }],
    [nodeTest, {}, [], { by: 'members', lacks: `proxyquire or ${FLAG}` }],
  ])('takes the means that the project has (%#)', (write, manifest, nodeArgs, swap) => {
    const job = { project: { manifest }, runner: { args: [], nodeArgs, env: {} }, source: 'a.js', path: 'a.test.js' };
    expect(chooseSwap(job, styleOf(write))).toMatchObject(swap);
  });

  it('stubs what is read from an object, and blames the module that stays real', () => {
    const names = new Names([]);
    names.forImport({ from: 'db.js', isPackage: false, name: '*' }, 'db');
    names.forImport({ from: 'disk.js', isPackage: false, name: 'load' });
    const modules = [{ from: 'db.js' }, { from: 'disk.js' }];
    const whole = { names, modules, inPlace: ['fetch'], functions: { 'db.save': {}, load: {}, fetch: {} } };
    expect(withMembersSwapped(whole, { modules: 'esm' }).inPlace).toEqual(['fetch']);
    const model = withMembersSwapped(whole, { modules: 'commonjs' });
    expect(model.inPlace).toEqual(['db.save', 'fetch']);

    const missing = { steps: [{ target: 0 }], outcome: { threw: true, value: copyValue({ syscall: 'open' }) } };
    const exploration = { cases: [missing], obstacles: {} };
    blameUnmocked([exploration], model, 'proxyquire');
    expect(exploration).toEqual({ cases: [], obstacles: { 0: 'it does I/O, and mocking disk.js takes proxyquire' } });
  });
});

it("fires the explorer's timers in order, and gives the real clock back", async () => {
  const realm = { Date };
  const clock = new FrozenClock(realm, true);
  clock.restart('2024-01-01T00:00:00.000Z');
  const seconds = [];
  const note = () => seconds.push(new realm.Date().getUTCSeconds());
  realm.setInterval(note, 2000);
  realm.clearTimeout(realm.setTimeout(note, 1000));
  await clock.fastForward(new Promise((resolve) => realm.setTimeout(resolve, 5000)));
  clock.thaw();
  expect(seconds).toEqual([2, 4]);
  expect(realm).toEqual({ Date });
});
