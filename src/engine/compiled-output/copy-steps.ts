import { spawnSync } from 'node:child_process';
import path from 'node:path';
import type { CopyStep } from '../../project/build.js';
import type { Snapshot } from '../../project/snapshot.js';
import { LATE_VARIABLES, testEnvironment } from '../runners/test-environment.js';
import { staysInside } from './own-folder.js';

const LIMIT_MS = 60_000;

/** A step that fails is no error: the copies of an earlier build may serve, and if not, the tests say what they miss. */
export function runCopySteps(snapshot: Snapshot, steps: CopyStep[]): void {
  for (const step of steps) {
    const cwd = path.join(snapshot.root, step.cwd);
    const [program = '', ...args] = step.words.map((word) => word.replaceAll(LATE_VARIABLES.PWD, () => snapshot.root));
    const operands = args.filter((arg) => !arg.startsWith('-'));
    const optionValues = args.flatMap((arg) => /^--[\w-]+=(.+)/.exec(arg)?.[1] ?? []);
    const mayRead = operands.slice(0, -1).filter((arg) => !arg.includes('node_modules/'));
    const places = ['.', ...mayRead, ...operands.slice(-1), ...optionValues];
    if (!places.every((place) => staysInside(snapshot, path.resolve(cwd, place)))) continue;
    spawnSync(program, args, {
      cwd,
      env: { ...testEnvironment(snapshot.root), PWD: cwd },
      stdio: 'ignore',
      timeout: LIMIT_MS,
      // Packages' binaries are batch files there.
      shell: process.platform === 'win32',
    });
  }
}
