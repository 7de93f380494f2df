import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runAudit } from '../../src/audit/audit.js';
import { SILENT } from '../../src/domain/progress.js';
import { commandFor } from '../../src/hook/command.js';
import { installHook } from '../../src/hook/hook.js';
import { scaffold } from '../../src/index.js';
import { usesPlugNPlay } from '../../src/project/plug-n-play.js';
import { folderWith } from '../support/folder.js';

const FILES = {
  'package.json': JSON.stringify({ scripts: { test: 'jest' }, devDependencies: { jest: '29' } }),
  '.pnp.cjs': '',
  'src/a.js': 'exports.a = (n) => n + 1;',
  'src/a.test.js': "jest.mock('a-peer');\njest.mock('./gone');\ntest('a', () => require('./a'));",
};
const REFUSAL = { exitCode: 3, message: expect.stringMatching(/Plug'n'Play.*nodeLinker: node-modules/) };

function staged() {
  const { root } = folderWith(FILES);
  fs.rmSync(path.join(root, 'node_modules'), { recursive: true });
  for (const args of [['init'], ['add', '.']]) execFileSync('git', args, { cwd: root, stdio: 'ignore' });
  return root;
}

const audit = (cwd: string, options: object) => runAudit({ cwd, paths: [], progress: SILENT, ...options });

test('what has to run the tests is refused with the way out', async () => {
  const cwd = staged();
  await expect(audit(cwd, { mutants: true })).rejects.toMatchObject(REFUSAL);
  await expect(scaffold({ cwd, files: ['src/a.js'], dryRun: true })).rejects.toMatchObject(REFUSAL);
  expect(() => installHook(cwd)).toThrow(expect.objectContaining(REFUSAL));
});

test('a hook lets the commit pass, and says why', async () => {
  const cwd = staged();
  const { report } = await audit(cwd, { mutants: true, staged: true });
  expect(report).toMatchObject({ findings: [], tdd: { notices: [REFUSAL.message] } });
  const withoutTdd = execFileSync('/bin/sh', ['-c', `exec 2>&1; ${commandFor('.')}`], { cwd, env: { PATH: cwd } });
  expect(String(withoutTdd)).toContain('nodeLinker');
});

test('reading the code reports a missing file, but no package as missing', async () => {
  const { report } = await audit(staged(), {});
  expect(report.findings.map(({ double }) => double.name)).toEqual(['./gone']);
});

test('a loader that is left beside installed packages does not count', () => {
  expect(usesPlugNPlay(folderWith(FILES).root)).toBe(false);
});
