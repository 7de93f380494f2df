import path from 'node:path';
import { nodeTest as dialect } from '../../../syntax/dialects/node-test/node-test.js';
import type { RunnerAdapter } from '../adapter.js';
import { argumentsForOneFile, readCommand, runsTests, withoutWatching } from './arguments.js';

export const nodeTest: RunnerAdapter = {
  name: 'node:test',
  title: 'node:test',
  isPartOfNode: true,
  readCommand,
  runsTests,
  withoutWatching,
  argumentsForOneFile,
  configFile: /^node\.config\.json$/,
  configHint: 'node',
  locate: () => ({ folder: path.dirname(process.execPath), version: process.versions.node }),
  knownVersions: { oldest: 20, newest: 26 },
  host: new URL('host.js', import.meta.url),
  ownVariables: /^NODE_TEST_(CONTEXT|WORKER_ID)$/,
  timeoutMessage: /test timed out after \d+ms/,
  // Each run has a process of its own, so nothing is ever left in a worker.
  canResetWorker: true,
  runOnceCommand: ['node'],
  strykerRunner: 'command',
  dialect,
  workersForOneFile: 4,
  conventions: (_, __, { isTypeScript, hasModuleSyntax }) => ({
    hasGlobals: false,
    modules: isTypeScript || hasModuleSyntax ? 'esm-unhoisted' : 'commonjs',
  }),
};
