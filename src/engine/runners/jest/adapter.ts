import { jest as dialect } from '../../../syntax/dialects/jest.js';
import type { RunnerAdapter } from '../adapter.js';
import { installedPackage } from '../installed-package.js';
import { argumentsForOneFile, argumentsForVerdict, runsTests, withoutWatching } from './arguments.js';
import { conventions } from './conventions.js';

export const jest: RunnerAdapter = {
  name: 'jest',
  title: 'Jest',
  commandWord: /(^|\/)jest(\.m?js)?$/,
  runsTests,
  withoutWatching,
  argumentsForOneFile,
  configFile: /^jest\.config\./,
  configHint: 'jest',
  locate: (root) => installedPackage(root, 'jest'),
  knownVersions: { oldest: 27, newest: 30 },
  host: new URL('host.js', import.meta.url),
  startsAhead: true,
  ownVariables: /^JEST_WORKER_ID/,
  timeoutMessage: /Exceeded timeout of \d+ ?ms/,
  // Each test file has a VM context of its own, which holds its packages too.
  canResetWorker: true,
  compilesTests: true,
  runOnceCommand: ['jest'],
  argumentsForVerdict,
  strykerRunner: 'jest',
  dialect,
  // A second worker takes longer to start than one file's mutants take to run.
  workersForOneFile: 1,
  conventions,
};
