import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { projectWith, REPO } from './support/project.js';
import { audit } from './support/report.js';

it('judges a Mocha suite as one process would, on warm workers', async () => {
  const project = projectWith({
    'package.json': JSON.stringify({ scripts: { test: 'mocha --ignore test/red.js' } }),
    '.mocharc.yml': 'require: ./support/plugin.js\nextension: [js, mjs]\ntimeout: 20s',
    'src/fee.js': 'const FEE = 2 + 3;\nexports.fee = () => FEE;\nexports.log = (lines) => lines.push("paid");',
    'src/till.mjs': 'const TIP = 4 * 2;\nexport const sell = (drawer, cents) => [drawer.add(cents + 1), TIP][1];',
    'support/plugin.js': `exports.mochaGlobalSetup = () => { globalThis.fixture = 1; };
      exports.mochaHooks = { beforeEach() { this.lines = []; } };`,
    'test/a.js': `afterEach(function () { this.lines.forEach((line) => line.should.equal('paid')); });
      require('chai').should();
      it('leaves a value for a later file', () => { globalThis.left = 5; });
      describe('async', async () => {
        for (let turn = 0; turn < 50; turn++) await null;
        it('is declared late', () => {});
      });`,
    'test/fee.js': `it('logs', function () {
      Promise.reject(new Error('Mocha lets this pass'));
      require('../src/fee').log(this.lines);
      fixture.should.equal(1);
    });`,
    'test/late.js': "it('counts on an earlier file', () => require('../src/fee').fee().should.equal(left));",
    'test/red.js': "it('is ignored', () => require('../src/fee').missing());",
    'test/till.mjs': `import sinon from 'sinon';
      import { sell } from '../src/till.mjs';
      it('sells', () => {
        sinon.stub(Map.prototype, 'forEach').callThrough();
        sell({ add: sinon.stub() }, 5).should.equal(8);
      });`,
  });
  const { report, statusOf, blameOf } = await audit(project);
  expect(report.tdd).toMatchObject({ engine: 'warm', notices: [] });
  expect(['2 - 3', '"paid" -> ""', '4 / 2', 'cents - 1'].map(statusOf)).toEqual([
    'Killed',
    'Killed',
    'Killed',
    'Survived',
  ]);
  const filesWithLateTest = Object.entries(report.testFiles ?? {}).filter(([, { tests }]) =>
    tests.some(({ name }) => name === 'is declared late'),
  );
  expect(filesWithLateTest.map(([file]) => file)).toEqual(['test/a.js']);
  expect(blameOf('cents - 1')).toMatchObject({ kind: 'swallowed', double: { name: 'drawer.add' } });
});

it("keeps esmock's globals where a file imports it only after a rewrite", async () => {
  const freshProject = pathToFileURL(path.join(REPO, 'dist/engine/runners/plain-node/fresh-project.js'));
  const project = projectWith({
    'test/node_modules/esmock/package.json': JSON.stringify({ type: 'module', main: 'index.js' }),
    'test/node_modules/esmock/index.js': "globalThis.esmockCache = 'kept';",
    'worker.mjs': `import fs from 'node:fs';
      import { FreshProject } from '${freshProject}';
      const [root, file] = [process.cwd(), process.cwd() + '/test/a.mjs'];
      const fresh = new FreshProject({ root, tree: root });
      for (const [revision, text] of ['', "import 'esmock';"].entries()) {
        fs.writeFileSync(file, text);
        const run = fresh.begin({ revision, file: { id: file } });
        await fresh.load(file);
        await fresh.finish(run, []);
      }
      console.log(globalThis.esmockCache);`,
  });
  expect((await project.run(process.execPath, ['worker.mjs'])).all).toBe('kept');
});
