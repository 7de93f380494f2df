// To the CLI this is a worker. Node's runner can run only once in a process, so each request gets a new one, which was
// started during the run before.
import { spawn, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import type { Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { digest } from '../../../domain/collections.js';
import { Channel } from '../../../runtime/channel.js';
import { lostRun, type RunRequest, type RunResult } from '../../../runtime/protocol.js';
import { readSettings, type Hello } from '../../../runtime/worker-link.js';
import type { Launch } from './launch.js';
import type { Job, JobResult } from './run-file.js';
import type { KnownTest } from './test-tracker.js';

const MAIN = fileURLToPath(new URL('run-file.js', import.meta.url));
const OUTPUT_KEPT = 2000;

interface TestProcess {
  child: ChildProcess;
  /** Gives the end of what it wrote to stderr. */
  ended: Promise<string>;
}

/** The tests seen so far, by the digest of their file. It gives a subtest the same index in runs that skip others. */
const knownTests = new Map<string, KnownTest[]>();
let jobs = 0;

/** Connects one worker to the CLI, and serves it until the CLI hangs up. */
export function serveRuns(launch: Launch): void {
  const socket = net.connect(readSettings().address);
  const channel = new Channel<RunRequest, Hello | RunResult>(socket);
  let spare = start(launch);
  let busy: TestProcess | undefined;
  socket.on('close', () => [spare, busy].forEach((started) => started?.child.kill('SIGKILL')));
  channel.send({ group: '' });

  const serve = async (): Promise<void> => {
    for (let request; (request = await channel.receive()) && !socket.destroyed;) {
      busy = spare;
      const result = runIn(busy, request, launch);
      spare = start(launch);
      channel.send(await result.catch((error: unknown) => lostRun('crashed', String(error))));
    }
  };
  void serve();
}

function start({ flags, nodeOptions }: Launch): TestProcess {
  const child = spawn(process.execPath, [...flags, MAIN], {
    env: { ...process.env, NODE_TEST_CONTEXT: 'child-v8', ...(nodeOptions && { NODE_OPTIONS: '' }) },
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
  });
  let output = '';
  child.stdout?.resume();
  child.stderr?.on('data', (chunk) => (output = (output + String(chunk)).slice(-OUTPUT_KEPT)));
  // A process that failed to start is reported when it is asked to run.
  child.stdio[3]?.on('error', () => {});
  const ended = new Promise<string>((resolve) => {
    child.on('error', (error) => resolve(error.message));
    // Not `close`, which would wait for any process that the tests left behind.
    child.on('exit', () => setImmediate(() => resolve(output)));
  });
  return { child, ended };
}

async function runIn({ child, ended }: TestProcess, request: RunRequest, launch: Launch): Promise<RunResult> {
  const { root, toolFolder } = readSettings();
  const version = digest(request.file.id + fs.readFileSync(path.join(root, request.file.path), 'utf8'));
  const resultFile = path.join(toolFolder, `run-${++jobs}.json`);
  const job: Job = { request, launch, resultFile, known: knownTests.get(version) ?? [] };
  (child.stdio[3] as Writable).end(JSON.stringify(job));

  const output = await ended;
  const text = fs.existsSync(resultFile) ? fs.readFileSync(resultFile, 'utf8') : '';
  fs.rmSync(resultFile, { force: true });
  if (text === '') return lostRun('crashed', `The test process died. ${output}`.trim());
  const { result, known } = JSON.parse(text) as JobResult;
  // What a mutant or an experiment adds to the tests is not the file's.
  const isPlain = request.mutant === undefined && !request.experiment;
  if (isPlain && known.length > (knownTests.get(version)?.length ?? 0)) knownTests.set(version, known);
  // Whatever the run left open, changed or used up has ended with its process.
  return { ...result, leftovers: 0, packageChanges: [], memory: 0 };
}
