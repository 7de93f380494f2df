// A Mocha worker. Each request gets a Mocha of its own, which loads the set-up and the file afresh.
import path from 'node:path';
import timers from 'node:timers';
import { OTHER_FAILURE, type TestFile, type TestResult } from '../../../runtime/protocol.js';
import { describeError, type Run } from '../../../runtime/run.js';
import { becomeWorker } from '../../../runtime/worker-link.js';
import { FreshProject } from '../plain-node/fresh-project.js';
import { receiveSetup, reportReady } from '../plain-node/start-worker.js';
import { mochaFile, type Mocha as MochaInstance, type WorkerSetup } from './internals.js';
import { readOptions } from './options.js';
import { runTests } from './run-tests.js';

/** The CLI says when to stop, and we run the global fixtures ourselves, since Mocha drops their errors. */
const OWN_OPTIONS = {
  reporter: class {},
  bail: false,
  parallel: false,
  failZero: false,
  enableGlobalSetup: false,
  enableGlobalTeardown: false,
};

const { setImmediate } = timers;
const setup = await receiveSetup<WorkerSetup>();
const { folder } = setup;
process.argv.splice(1, Infinity, path.join(folder, 'bin/mocha.js'), ...setup.args);
process.execArgv = setup.nodeFlags;
// Mocha keeps the timers that it finds as it loads, and those must be the tracked ones.
const link = becomeWorker('', []);
const Mocha = mochaFile(folder, 'lib/mocha.js');
const options = readOptions(folder, setup.args);
await reportReady();

let run: Run | undefined;
let stage: 'loading' | 'testing' | 'ended' = 'loading';
process.on('uncaughtException', (error) => {
  // Mocha listens while it tests, and with `--exit` it does not live to see what comes later.
  if (stage === 'loading' || (stage === 'ended' && !options['exit'])) run?.fail(error);
});
process.on('unhandledRejection', (error) => {
  // Mocha lets them pass, so only the one that an experiment is looking for counts.
  if (run?.request.experiment && describeError(error) === OTHER_FAILURE) run.fail(error);
});
const project = new FreshProject(link.settings, mochaFile(folder, 'lib/nodejs/esm-utils.js').requireOrImport);

for (;;) {
  run = project.begin(await link.next());
  link.reply(await project.finish(run, await runFile(run)));
}

async function runFile(run: Run): Promise<TestResult[]> {
  const { loaded, spec, earlier } = filesFor(run.request.file);
  let tests: TestResult[] = [];
  stage = 'loading';
  try {
    const mocha = await setUpMocha();
    for (const file of loaded) await loadSpec(mocha, file);
    await run.prepare(project.load);
    const fixtures = {};
    await mocha.runGlobalSetup(fixtures);
    stage = 'testing';
    tests = await runTests(mocha, run, spec, earlier).finally(() => (stage = 'ended'));
    await mocha.runGlobalTeardown(fixtures);
  } catch (error) {
    run.fail(error);
  }
  return tests;
}

function filesFor({ path: file, company }: TestFile): { loaded: string[]; spec: string; earlier: string[] } {
  const spec = path.join(link.settings.root, file);
  return {
    spec,
    loaded: company ? setup.specs : (setup.loadedFor[spec] ?? [spec]),
    earlier: company === 'run' ? setup.specs.slice(0, setup.specs.indexOf(spec)) : [],
  };
}

async function setUpMocha(): Promise<MochaInstance> {
  for (const file of setup.preloads) await project.load(file);
  const plugins = mochaFile(folder, 'lib/plugin-loader.js').create();
  for (const name of setup.requires) {
    const exports = await project.load(name);
    if (typeof exports === 'object' && exports !== null) plugins.load(exports);
  }
  const { ui = 'bdd' } = options;
  const ownUi = ui in Mocha.interfaces || !ui.startsWith('.') ? ui : path.resolve(ui);
  return new Mocha({ ...options, ...(await plugins.finalize()), ui: ownUi, ...OWN_OPTIONS });
}

/** The interfaces, such as `bdd` and `exports`, work through these events. */
async function loadSpec(mocha: MochaInstance, file: string): Promise<void> {
  mocha.suite.emit('pre-require', globalThis, file, mocha);
  mocha.suite.emit('require', await project.load(file), file, mocha);
  mocha.suite.emit('post-require', globalThis, file, mocha);
  // An async `describe` declares its tests after the file has loaded, and Mocha would credit them to the next file.
  await new Promise((resolve) => setImmediate(resolve));
}
