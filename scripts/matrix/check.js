import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { SOURCE_FILE, SWALLOWING_DOUBLE, VERDICTS } from './projects.js';

/** Audits and scaffolds an installed project, and throws at the first thing that is wrong. */
export async function check({ root, cwd, audited, component, run, yarn }) {
  if (yarn) await leavePlugNPlay(cwd, yarn);
  const source = path.posix.join(audited, component ?? SOURCE_FILE);
  const tdd = path.join(cwd, 'node_modules/.bin/tdd');
  const before = contentsOf(root);
  const { stdout, stderr, exitCode } = await run(tdd, ['audit', '--mutants', '--json'], { reject: false });
  assert.equal(exitCode, 1, `A proven finding should fail the gate, but the exit code was ${exitCode}.\n${stderr}`);

  const report = JSON.parse(stdout);
  const { engine, notices } = report.tdd;
  // A file that had to run cold leaves a notice.
  assert.deepEqual({ engine, notices }, { engine: 'warm', notices: [] });
  const verdicts = report.files[source].mutants.map(
    ({ location, replacement, status }) => `${location.start.line} ${replacement}: ${status}`,
  );
  assert.deepEqual(verdicts.sort(), [...VERDICTS].sort());
  const swallowed = report.findings.filter(({ kind, confidence }) => kind === 'swallowed' && confidence === 'proven');
  assert.deepEqual(
    swallowed.map(({ double }) => double.name),
    [SWALLOWING_DOUBLE],
  );
  assert.deepEqual(contentsOf(root), before);

  if (component) return assert.rejects(run(tdd, ['scaffold', source]), { exitCode: 2, stderr: /is a component/ });
  // The command fails unless the new file compiles and passes.
  await run(tdd, ['scaffold', source, '--out', `${audited}/src/scaffolded.test.ts`]);
}

/** The tests pass, the CLI refuses with the cause, and the way out that it names is taken. */
async function leavePlugNPlay(cwd, yarn) {
  const setting = 'nodeLinker: node-modules';
  const refusal = new RegExp(
    `installed with Yarn Plug'n'Play.*\`${setting}\`\\s.*\\.yarnrc\\.yml.*\`yarn install\``,
    's',
  );
  assert.ok(!fs.existsSync(path.join(cwd, 'node_modules')), 'Yarn should have made no node_modules.');
  await yarn(['test']);
  for (const command of [
    ['audit', '--mutants'],
    ['scaffold', SOURCE_FILE],
  ])
    await assert.rejects(yarn(['tdd', ...command]), { exitCode: 3, stderr: refusal });
  fs.writeFileSync(path.join(cwd, '.yarnrc.yml'), `${setting}\n`);
  await yarn(['install']);
}

function contentsOf(folder) {
  const entries = fs.readdirSync(folder, { withFileTypes: true }).filter(({ name }) => name !== 'node_modules');
  return Object.fromEntries(
    entries.map((entry) => {
      const file = path.join(folder, entry.name);
      return [entry.name, entry.isDirectory() ? contentsOf(file) : fs.readFileSync(file, 'utf8')];
    }),
  );
}
