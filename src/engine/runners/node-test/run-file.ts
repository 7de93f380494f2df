// A test process. It waits for one job, runs that file as Node's main module, and writes the result as it exits.
import fs from 'node:fs';
import Module from 'node:module';
import net from 'node:net';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { mock } from 'node:test';
import { trackSpies } from '../../../runtime/node-test-mocks.js';
import type { RunRequest, RunResult } from '../../../runtime/protocol.js';
import { Run } from '../../../runtime/run.js';
import { readSettings, watchProcess } from '../../../runtime/worker-link.js';
import { watchEnding } from './ending.js';
import type { Launch } from './launch.js';
import { loadPreloads, loadReal } from './modules.js';
import { TestTracker, withWholeTests, type KnownTest } from './test-tracker.js';

export interface Job {
  request: RunRequest;
  launch: Launch;
  known: KnownTest[];
  resultFile: string;
}

export interface JobResult {
  result: RunResult;
  known: KnownTest[];
}

// Tests may replace them.
const { writeSync } = fs;
const { stringify } = JSON;

const settings = readSettings();
// Every run loads the same packages. From Node 22 on, V8 compiles them only for the first.
(Module as { enableCompileCache?: (folder: string) => void }).enableCompileCache?.(
  path.join(settings.toolFolder, 'compiled'),
);
watchProcess([]);
trackSpies(mock);

const { request, launch, known, resultFile } = (await json(new net.Socket({ fd: 3, writable: false }))) as Job;
const file = path.join(settings.root, request.file.path);
const output = fs.openSync(resultFile, 'w');
process.argv = [process.execPath, file];
process.execArgv = launch.execArgv;
process.env['NODE_TEST_WORKER_ID'] = String(request.workerId ?? 1);
if (launch.nodeOptions) process.env['NODE_OPTIONS'] = launch.nodeOptions;

const run = new Run({ ...request, only: request.only && withWholeTests(request.only, known) }, settings, globalThis);
const tests = new TestTracker(run, known, () => run.prepare(loadReal));
watchEnding(run, tests, () =>
  writeSync(output, stringify({ result: run.conclude(tests.results), known: tests.known } satisfies JobResult)),
);
await loadPreloads(launch);
// Outside this module's promise, so that an error at import is as uncaught as it would be under `node --test`.
setImmediate(() => Module.runMain(file));
