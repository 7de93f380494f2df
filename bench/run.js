import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { differences, runStryker, runTdd } from './contenders.js';
import { peakOf } from './measure.js';
import { generateProject, RUNNERS } from './project.js';
import { installTools, REPO } from './tools.js';

const USAGE = 'Usage: npm run bench -- [--runner vitest|jest] [--modules N] [--concurrency N] [--memory]';
// A module has 35 mutants.
const MODULES = { compare: 6, memory: 150 };
const FIFTHS = [0, 1, 2, 3, 4];

const { runners, modules, concurrency, memory } = readFlags();
const packages = memory ? path.join(REPO, 'node_modules') : await installTools();
const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tdd-bench-')));
process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

console.log(`Node ${process.version}, ${os.availableParallelism()} cores (${os.cpus()[0]?.model})`);
for (const runner of runners) {
  console.log(`\n${runner}: --modules ${modules} --concurrency ${concurrency}`);
  const project = (name) => generateProject(path.join(folder, `${runner}-${name}`), { runner, modules, packages });
  await (memory ? profileMemory : compare)(project);
}

async function compare(project) {
  const stryker = await runStryker(project('stryker'), concurrency);
  const cold = await runTdd(project('cold'), concurrency, '--no-cache');
  // --no-cache writes nothing either, so the cache is filled by a run that is not shown.
  const root = project('cached');
  await runTdd(root, concurrency);
  const cached = await runTdd(root, concurrency);

  const row = ({ seconds, samples, verdicts, findings }) => ({
    seconds: round(seconds),
    'times as fast': round(stryker.seconds / seconds),
    'peak MiB': Math.round(peakOf(samples)),
    'memory ratio': round(peakOf(samples) / peakOf(stryker.samples)),
    mutants: verdicts.size,
    differ: differences(verdicts, stryker.verdicts).length,
    ...(findings === undefined ? {} : { findings }),
  });
  console.table({ Stryker: row(stryker), 'tdd --no-cache': row(cold), 'tdd, unchanged': row(cached) });
  for (const difference of differences(cold.verdicts, stryker.verdicts)) console.log(`${difference} in Stryker`);
}

async function profileMemory(project) {
  const { seconds, samples, lines, verdicts } = await runTdd(project('memory'), concurrency, '--no-cache');
  const [start, end] = [/^Running \d+ mutant/, /^Finding the doubles/].map((title) => {
    const line = lines.find(({ text }) => title.test(text));
    if (!line) throw new Error(`tdd printed no stage that matches ${title}.`);
    return line.at;
  });
  const fifth = (end - start) / FIFTHS.length;
  const spans = [
    ['before the mutants', 0, start],
    ...FIFTHS.map((index) => [`mutants ${index + 1}/5`, start + index * fifth, start + (index + 1) * fifth]),
    ['findings', end, seconds],
  ];
  const row = (from, to) => ({
    seconds: round(to - from),
    'peak MiB': Math.round(peakOf(samples.filter(({ at }) => from <= at && at < to))) || 'no sample',
  });
  console.log(`${verdicts.size} mutants in ${round(seconds)} s`);
  console.table(Object.fromEntries(spans.map(([name, from, to]) => [name, row(from, to)])));
}

function readFlags() {
  try {
    const text = { type: 'string' };
    const options = { runner: text, modules: text, concurrency: text, memory: { type: 'boolean' } };
    const { runner, memory, ...counts } = parseArgs({ options }).values;
    if (runner !== undefined && !RUNNERS.includes(runner)) throw new Error(`There is no runner named ${runner}.`);
    for (const [name, count] of Object.entries(counts)) {
      if (!/^[1-9]\d*$/.test(count)) throw new Error(`--${name} takes a whole number from 1, but got ${count}.`);
    }
    return {
      runners: runner ? [runner] : RUNNERS,
      modules: Number(counts.modules ?? MODULES[memory ? 'memory' : 'compare']),
      concurrency: String(counts.concurrency ?? os.availableParallelism()),
      memory,
    };
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`);
    process.exit(2);
  }
}

function round(value) {
  return Number(value.toFixed(2));
}
