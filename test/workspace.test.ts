import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { projectWith } from './support/project.js';
import { audit } from './support/report.js';

const manifest = (name: string, more = {}) =>
  JSON.stringify({ name, type: 'module', exports: './src/index.js', ...more });
const TESTED = { scripts: { test: 'vitest run' } };

it("audits each package with its own config and its siblings' tests, and names one that cannot run", async () => {
  const project = projectWith({
    'package.json': JSON.stringify({ workspaces: ['packages/*'], scripts: { test: 'npm test --workspaces' } }),
    'tdd.config.json': JSON.stringify({ seamMutants: false, paths: ['!packages/shop'] }),
    'packages/pay/package.json': manifest('pay', TESTED),
    'packages/pay/src/index.js': `export const charge = (bank, cents) => void bank.charge(cents + 1);
      export const refund = (bank, cents) => void bank.refund(cents - 1);`,
    'packages/pay/src/index.test.js': `import { it, vi } from 'vitest';
      import { charge, refund } from './index.js';
      it('charges', () => charge({ charge: vi.fn() }, 5));
      it('refunds', () => refund({ refund: vi.fn() }, 5));`,
    'packages/shop/package.json': manifest('shop', TESTED),
    'packages/shop/vitest.config.js': 'export default { test: { globals: true } };',
    'packages/shop/buy.test.js': `import { charge } from 'pay';
      it('pays the fee', () => {
        const sent = [];
        charge({ charge: (cents) => sent.push(cents) }, 3);
        expect(sent).toEqual([4]);
      });`,
    'packages/site/package.json': manifest('site'),
    'packages/site/src/index.js': 'export const year = () => 1999 + 1;',
    'packages/typo/package.json': manifest('typo', { ...TESTED, tdd: { qiet: [] } }),
    'packages/typo/src/index.js': 'export const one = () => 2 - 1;',
  });
  fs.mkdirSync(path.join(project.root, 'packages/node_modules'));
  fs.symlinkSync(
    path.join(project.root, 'packages/pay'),
    path.join(project.root, 'packages/node_modules/pay'),
    'junction',
  );

  const { report, mutants, statusOf, blameOf, exitCode, stderr } = await audit(project, '--no-cache');

  expect(statusOf('cents + 1 -> cents - 1')).toBe('Killed');
  expect(blameOf('cents + 1 -> cents - 1')).toBeUndefined();
  const [killer] = mutants.find(({ label }) => label.includes('cents + 1 -> cents - 1')).killedBy;
  expect(report.testFiles['packages/shop/buy.test.js'].tests).toEqual([{ id: killer, name: 'pays the fee' }]);
  expect(blameOf('cents - 1 -> cents + 1').double).toMatchObject({ file: 'packages/pay/src/index.test.js', line: 4 });
  expect(report.tdd.packages.map(({ folder, state }) => `${folder} ${state}`)).toEqual([
    'packages/pay audited',
    'packages/site no-tests',
    'packages/typo cannot-run',
  ]);
  expect(stderr).toContain('packages/typo cannot run: "tdd" in package.json is not valid');
  expect(exitCode).toBe(3);
});

it("stops a staged change that its own tests accept and a sibling's do not", async () => {
  const tested = { scripts: { test: 'node --test' } };
  const testOf = (source: string, check: string) => `import assert from 'node:assert';
    import { it } from 'node:test';
    import { currency } from '${source}';
    it('names the currency', () => assert.${check});`;
  const project = projectWith({
    '.gitignore': 'node_modules',
    'package.json': JSON.stringify({ workspaces: ['packages/*'], scripts: { test: 'npm test --workspaces' } }),
    'packages/pay/package.json': manifest('pay', tested),
    'packages/pay/src/index.js': "export const currency = 'EUR';",
    'packages/pay/src/index.test.js': testOf('./index.js', 'equal(currency.length, 3)'),
    'packages/shop/package.json': manifest('shop', tested),
    'packages/shop/price.test.js': testOf('../pay/src/index.js', "equal(currency, 'EUR')"),
  });
  const git = (...args: string[]) =>
    project.run('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.com', ...args]);
  await git('init');
  await git('add', '.');
  await git('commit', '-m', 'Start');
  project.write('packages/pay/src/index.js', "export const currency = 'USD';");
  await git('add', '.');

  const { mutants, exitCode, stderr } = await audit(project, '--staged');

  expect(mutants.map(({ status }) => status)).toEqual(['Killed']);
  expect(stderr).toMatch(/packages\/shop cannot run: [^]*packages\/shop\/price\.test\.js/);
  expect(exitCode).toBe(3);
});
