import { vitest as dialect } from '../../../syntax/dialects/vitest.js';
import type { RunnerAdapter } from '../adapter.js';
import { installedPackage } from '../installed-package.js';
import { argumentsForOneFile, argumentsForVerdict, runsTests, withoutWatching } from './arguments.js';
import { conventions } from './conventions.js';

export const vitest: RunnerAdapter = {
  name: 'vitest',
  title: 'Vitest',
  commandWord: /(^|\/)vitest(\.m?js)?$/,
  runsTests,
  withoutWatching,
  argumentsForOneFile,
  configFile: /^vitest\.(config|workspace)\./,
  configHint: 'vite',
  locate: (root) => installedPackage(root, 'vitest'),
  // 1.4 is the first minor version whose every release exports the command line's parser.
  knownVersions: { oldest: 1, fromMinor: 4, newest: 5 },
  host: new URL('host.js', import.meta.url),
  startsAhead: true,
  ownVariables: /^VITEST(?!_(MAX|MIN)_)/,
  timeoutMessage: /(Test|Hook) timed out in \d+ms/,
  // Packages are loaded by Node itself, which cannot unload them.
  canResetWorker: false,
  compilesTests: true,
  runOnceCommand: ['vitest', 'run'],
  argumentsForVerdict,
  strykerRunner: 'vitest',
  dialect,
  workersForOneFile: 4,
  conventions,
};
