import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { afterEach, expect, it } from 'vitest';
import { digest } from '../src/domain/collections.js';
import { CLI, projectWith, REPO, VITEST, type TestProject } from './support/project.js';
import { audit } from './support/report.js';

/** Each file's variants. Every one of them leaves the tests green, and changes some verdict or finding. */
const VARIANTS = {
  'src/fee.ts': [
    'export const fee = (n: number) => (n > 9 ? 2 : 1);',
    'export const fee = (n: number) => (n > 1 ? 1 : 1);',
  ],
  'src/pay.ts': ['n + fee(n)', 'fee(n) * n + 1'].map(
    (sum) =>
      `import { fee } from './fee.js';\nexport const pay = (send: (n: number) => void, n: number) => send(${sum});`,
  ),
  'test/check.ts': ['toBeDefined()', 'toBe(want)'].map(
    (matcher) =>
      `import { expect } from 'vitest';\nexport const check = (got: unknown, want: unknown) => expect(got).${matcher};`,
  ),
  'test/data.json': ['{ "isStrict": true }', '{ "isStrict": false }'],
  'test/fee.test.ts': ['check(fee(1), 1)', 'fee(1)'].map(
    (line) =>
      `import { it } from 'vitest';\nimport { fee } from '../src/fee.js';\nimport { check } from './check.js';\nit('fee', () => { ${line}; });`,
  ),
  'test/setup.ts': ['globalThis.isLax = false;', 'globalThis.isLax = true;'],
  '.ignored.json': ['true', 'false'],
};
const PAY_TEST = `import { expect, it, vi } from 'vitest';
import isOn from '../.ignored.json';
import { pay } from '../src/pay.js';
import { check } from './check.js';
import data from './data.json';
it('pays', () => {
  const send = vi.fn();
  pay(send, 3);
  if (isOn && data.isStrict && !globalThis.isLax) check(send.mock.calls[0]?.[0], 4);
});`;

let project: TestProject;
const cacheOf = ({ root }: TestProject) => path.join(REPO, 'node_modules/.cache/tdd-audit', digest(root, 8));
const auditJson = async (...args: string[]) => (await audit(project, ...args)).stdout;
function start() {
  const firsts = Object.fromEntries(Object.entries(VARIANTS).map(([file, [first]]) => [file, first]));
  project = projectWith({
    ...VITEST,
    ...firsts,
    'test/pay.test.ts': PAY_TEST,
    'vitest.config.ts': "export default { test: { setupFiles: ['test/setup.ts'] } };",
  });
}
afterEach(() => fs.rmSync(cacheOf(project), { recursive: true, force: true }));

it('gives the same report with the cache as without, through random edits', async () => {
  start();
  const files = Object.keys(VARIANTS) as (keyof typeof VARIANTS)[];
  const [order = []] = fc.sample(fc.shuffledSubarray([...files, ...files], { minLength: 4, maxLength: 4 }), {
    seed: 11,
    numRuns: 1,
  });
  const reports = new Set([await auditJson()]);
  for (const file of order) {
    project.write(file, VARIANTS[file].find((variant) => variant !== project.read(file)) as string);
    const cached = await auditJson();
    expect(JSON.parse(cached), `after ${file}`).toEqual(JSON.parse(await auditJson('--no-cache')));
    reports.add(cached);
  }
  expect(reports.size).toBeGreaterThan(2);
});

it('starts no runner when nothing changed, and takes a damaged cache for a miss', async () => {
  start();
  const first = await project.tdd('audit', '--mutants');
  expect(await project.tdd('audit', '--mutants')).toMatchObject({ stdout: first.stdout, stderr: '' });
  for (const name of fs.readdirSync(cacheOf(project))) {
    const file = path.join(cacheOf(project), name);
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replaceAll('Killed', 'Survived'));
  }
  expect(await project.tdd('audit', '--mutants')).toMatchObject({ stdout: first.stdout, stderr: first.stderr });
});

it('is safe under two audits at once, and heeds a variable that the tests read', async () => {
  start();
  project.write('test/setup.ts', "globalThis.isLax = process.env.LAX === 'yes';");
  const [one, other] = await Promise.all([auditJson(), auditJson()]);
  expect(one).toBe(other);
  expect((await project.run(process.execPath, [CLI, 'audit', '--mutants', '--json'], { LAX: 'yes' })).stdout).not.toBe(
    one,
  );
});
