import { expect, it } from 'vitest';
import { projectWith } from './support/project.js';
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
      it('leaves a value for a later file', () => { globalThis.left = 5; });`,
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
  expect(blameOf('cents - 1')).toMatchObject({ kind: 'swallowed', double: { name: 'drawer.add' } });
});
