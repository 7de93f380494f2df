import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';

export const REPO = fileURLToPath(new URL('..', import.meta.url));

const STRYKER_VERSION = '9.6.1';
const STRYKER = ['core', 'vitest-runner', 'jest-runner'].map((name) => `@stryker-mutator/${name}`);
const RUNNERS = ['vitest', 'jest', 'ts-jest', 'typescript', '@types/jest', '@types/node'];

/** Installs stock Stryker beside this repository's versions of the runners, once, and gives that node_modules. */
export async function installTools() {
  const folder = path.join(os.tmpdir(), `tdd-bench-tools-${process.getuid?.() ?? 'user'}`);
  const dependencies = Object.fromEntries([
    ...STRYKER.map((name) => [name, STRYKER_VERSION]),
    ...RUNNERS.map((name) => [name, versionOf(name)]),
  ]);
  const manifest = JSON.stringify({ private: true, dependencies });
  // Written last, so that an interrupted install is done again.
  const receipt = path.join(folder, 'installed.json');
  if (!fs.existsSync(receipt) || fs.readFileSync(receipt, 'utf8') !== manifest) {
    console.error(`Installing Stryker ${STRYKER_VERSION} into ${folder}`);
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.writeFileSync(path.join(folder, 'package.json'), manifest);
    await execa('npm', ['install', '--prefix', folder, '--no-audit', '--no-fund', '--prefer-offline'], { cwd: folder });
    fs.writeFileSync(receipt, manifest);
  }
  return path.join(folder, 'node_modules');
}

function versionOf(name) {
  return JSON.parse(fs.readFileSync(path.join(REPO, 'node_modules', name, 'package.json'), 'utf8')).version;
}
