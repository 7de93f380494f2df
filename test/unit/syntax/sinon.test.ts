import sinon from 'sinon';
import { afterEach, describe, expect, it } from 'vitest';
import { noteWrapping, registerDouble, siteOf } from '../../../src/runtime/doubles.js';
import { writtenDialect } from '../../../src/project/written-dialect.js';
import { chooseDialect } from '../../../src/syntax/dialects/choose.js';
import { readAssertion, readMockCall } from '../../../src/syntax/dialects/dialects.js';
import { sinon as dialect } from '../../../src/syntax/dialects/sinon/sinon.js';
import { vitest } from '../../../src/syntax/dialects/vitest.js';
import { findDoubleSites } from '../../../src/syntax/double-sites.js';
import { readOutline } from '../../../src/syntax/imports.js';
import { parseCode } from '../../../src/syntax/tree.js';
import { folderWith } from '../../support/folder.js';
import { findsWhatIsMarked } from '../../support/marked.js';

const expressionOf = (text) => parseCode('a.ts', text).program.body[0].expression;

it.each([
  ["import s from 'sinon'; const box = s.createSandbox(); box.stub(a, 'b')", { kind: 'spy', name: 'a.b' }],
  ["import { stub as s } from 'sinon'; const a = s()", { kind: 'mock', name: 'a' }],
  ["this.sandbox.replace(a, 'b', sinon.fake.returns(1))", { name: 'a.b', replaces: { key: 'b' }, isFixed: true }],
  ['sinon.stub(store)', { kind: 'library', name: 'store' }],
  ["proxyquire('../src/a', { './b': { c() {} } })", { name: 'c', specifier: '../src/b' }],
  ["esmock('../src/a.js', { '../src/b.js': { c: sinon.stub() } })", { name: 'c', specifier: '../src/b.js' }],
])('finds the double in %s', (text, site) => {
  expect(findDoubleSites('a.ts', parseCode('a.ts', text))).toMatchObject([site]);
});

it.each([
  'assert.throws(f)',
  'client.on(Get).resolves(1)',
  'z.function().returns(a)',
  'cache.reset()',
  'faker.fake(a)',
])('does not take %s for a call of Sinon', (text) => expect(readMockCall(expressionOf(text))).toBeUndefined());

it.each([
  ['sinon.assert.calledOnce(a)', 'count', false],
  ['sinon.assert.calledWith(a.firstCall, 1)', 'arguments', false],
  ['expect(a).to.have.been.called', 'called', false],
  ['expect(a.called).to.be.false', 'called', true],
  ['a.callCount.should.equal(2)', 'count', false],
  ['assert.isTrue(a.calledOnce)', 'count', false],
  ['assert.deepEqual(a.getCall(0).args, [])', 'arguments', false],
  ['a.should.not.equal(1)', 'value', true],
])('reads %s', (text, checks, isModified) => {
  expect(readAssertion(expressionOf(text))).toMatchObject({ subject: { name: 'a' }, checks, isModified });
});

it('follows what a loader loads', () => {
  const loads = (text) => readOutline(text, 'a.js').imports.filter(({ kind }) => kind === 'module-load');
  expect(loads("const load = require('proxyquire').noCallThru(); load('./a', {})")).toMatchObject([
    { specifier: './a' },
  ]);
  expect(loads("import { strict } from 'esmock'; await strict('./a.js')")).toMatchObject([{ specifier: './a.js' }]);
  expect(readOutline("import p from 'proxyquire'; p(path, {})").hasComputedImport).toBe(true);
  expect(readOutline("exports.load = require('proxyquire')").hasComputedImport).toBe(true);
});

it('writes what the tests use, and for a double what made it', () => {
  const choose = (usual, text, packages, madeWith?) =>
    chooseDialect(usual, {
      own: undefined,
      madeWith,
      others: () => [{ text, specifiers: [] }],
      hasPackage: (name) => packages.includes(name),
    }).write;
  const claim = { is: 'same', expected: '1' } as const;
  expect(choose(dialect, 'a.should.equal(1)', ['sinon', 'chai']).assert.that('a', claim)).toBe('a.should.equal(1);');
  expect(choose(dialect, '', ['chai']).api).toBe('mock');
  expect(choose(vitest, 'sinon.stub()', ['sinon']).api).toBe('vi');
  expect(choose(vitest, '', ['sinon'], dialect).api).toBe('sinon');
});

it('calls Sinon what the file does, or else the other tests', () => {
  const project = folderWith({
    'package.json': JSON.stringify({ devDependencies: { sinon: '*' } }),
    'test/a.test.ts': "import * as doubles from 'sinon';",
    'test/b.test.ts': "import Sinon from 'sinon';",
    'test/c.test.js': "const Sinon = require('sinon');",
    'test/global.test.js': 'sinon.stub();',
  });
  const advised = (file: string) => writtenDialect(project, dialect, file).write.assertCalledWith('send', '1');
  expect(['test/a.test.ts', 'test/new.test.ts', 'test/global.test.js'].map(advised)).toEqual(
    ['doubles', 'Sinon', 'sinon'].map((api) => `${api}.assert.calledWithExactly(send, 1)`),
  );
});

it('advises an assertion that passes on the clean call and fails on the changed one', () => {
  const [code] = dialect.write.assertCalls('send', [
    { change: 'arguments', index: 0, expectedCount: 1, expected: ['a', 3], actual: ['a', 1] },
  ]);
  const check = (...args) => {
    const send = sinon.stub();
    send(...args);
    new Function('sinon', 'send', code)(sinon, send);
  };
  expect(() => check('a', 3)).not.toThrow();
  expect(() => check('a', 1)).toThrow('exact arguments');
});

describe('at run time', () => {
  afterEach(() => sinon.restore());

  it('takes what only runs real code for no double, until it has an answer', () => {
    const real = { a: () => 1, b: () => 2 };
    const stub = registerDouble('stub', sinon.stub(real, 'a')).callThrough();
    expect(siteOf(registerDouble('spy', sinon.spy(real, 'b')))).toBeUndefined();
    expect(siteOf(registerDouble('around', sinon.spy(noteWrapping('around', () => 3))))).toBeUndefined();
    expect(siteOf(stub)).toBeUndefined();
    expect(siteOf(stub.withArgs(1).returns(2))).toBe('stub');
    expect(siteOf(stub)).toBe('stub');
  });

  it('traces the static members of a stubbed class, and not the class', () => {
    class Real {
      static make() {}
    }
    registerDouble('whole', sinon.stub(noteWrapping('whole', Real)));
    expect([siteOf(Real.make, Real), siteOf(Real)]).toEqual(['whole', undefined]);
  });
});

describe('the static checks', () => {
  const APP = "import sinon from 'sinon'; import { app, store } from '../src/app.js';";
  const source = `export const store = { async load(id: string) { return 1; }, size(): number { return 1; }, each(f: () => void): number { return 1; } };
    export const app = { run: () => store.load('a').then(String), count: () => store.size() + store.each(() => {}) };`;
  findsWhatIsMarked((tests) => folderWith({ 'src/app.ts': source, ...tests }), {
    'test/marked.test.js': `${APP}
      it('a', () => { const load = sinon.stub(store, 'load').resolves(1); app.run(); sinon.assert.calledOnce(load); }); // ! only-asserts-called
      it('b', () => { sinon.stub(app, 'run').returns(Promise.resolve('a')); app.run().should.equal(1); }); // ! subject-mocked
      it('c', () => { sinon.stub(store, 'size').onFirstCall().resolves(1); app.count().should.equal(2); }); // ! lying
      it('d', () => { sinon.replace(store, 'load', sinon.fake.returns(1)); app.run().should.equal(1); }); // ! lying`,
    'test/honest.test.js': `${APP}
      it('a', () => { sinon.stub(store, 'each').yields(() => 'a'); app.count().should.equal(1); });
      it('b', () => { sinon.stub(app, 'run').callThrough(); app.run().should.equal(1); });
      it('c', () => { sinon.stub(store, 'size').throws('Failure'); expect(() => app.count()).to.throw(); });
      it('d', () => { const load = sinon.stub(store, 'load'); app.run(); expect(load.called).to.be.false; });
      it('e', () => { sinon.spy(store, 'load'); app.run(); store.load.called.should.equal(true); store.load.args.should.eql([]); });`,
  });
});
