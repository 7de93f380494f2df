import { sinon as dialect } from '../../../syntax/dialects/sinon/sinon.js';
import type { RunnerAdapter } from '../adapter.js';
import { installedPackage } from '../installed-package.js';
import { argumentsForOneFile, runsTests, withoutWatching } from './arguments.js';
import { conventions } from './conventions.js';
import { readCommand } from './ts-mocha.js';

export const mocha: RunnerAdapter = {
  name: 'mocha',
  title: 'Mocha',
  commandWord: /(^|\/)(_|ts-)?mocha(\.js)?$/,
  readCommand,
  runsTests,
  withoutWatching,
  argumentsForOneFile,
  configFile: /^\.mocharc\./,
  configHint: 'mocha',
  locate: (root) => installedPackage(root, 'mocha'),
  // Its loader of ES modules lay elsewhere before 9.2.
  knownVersions: { oldest: 9, fromMinor: 2, newest: 11 },
  host: new URL('host.js', import.meta.url),
  ownVariables: /^MOCHA_WORKER_ID$/,
  timeoutMessage: /Timeout of \d+ms exceeded/,
  // Packages are loaded by Node itself, which cannot unload them.
  canResetWorker: false,
  isEmbeddable: true,
  runOnceCommand: ['mocha'],
  // Stryker's plugin would not know the arguments in the test script, so it runs only where a Stryker config asks for it.
  strykerRunner: 'command',
  dialect,
  workersForOneFile: 2,
  conventions,
};
