// Records the contracts, and writes them again without each test that does not compile or hold where it was recorded.
import { CannotRunError } from '../../domain/errors.js';
import { namesUsedIn, renderImports, type Import } from '../../edit/render-imports.js';
import type { MutatedProject } from '../../engine/mutated-project.js';
import type { RunResult, TestFile } from '../../runtime/protocol.js';
import { findTestBlocks } from '../../syntax/test-blocks.js';
import { parseCode } from '../../syntax/tree.js';
import type { Program } from '../../types/program.js';
import { effectImports, importOfApi, libraryNames } from '../api-imports.js';
import { identifierFrom, lowerFirst } from '../model/names.js';
import type { Style } from '../style.js';
import type { Templates } from '../templates/templates.js';
import type { Draft, Drafts } from './model.js';
import type { Recorded } from './recorder.js';
import { RECORDING_LIMIT_MS, renderRecording, renderSuite, withTitles, type Test } from './render.js';
import { judge, select, type Judged, type Recordings } from './select.js';
import type { Contract, Runnable } from './types.js';

export interface Workbench extends Pick<Drafts, 'names' | 'samples'> {
  mutated: MutatedProject;
  program: Program;
  path: string;
  style: Style;
  templates: Templates;
  format: (code: string) => Promise<string>;
}

export interface Suite extends Judged {
  contract: Contract;
  tests: Test[];
}

export interface Verified {
  code: string;
  /** The type errors that are left. */
  problems: string[];
  /** The tests that fail, each with the implementation that it fails on. */
  failures: { suite: Suite; test: Test; implementation: string }[];
}

const RUNS = 3;
const NOTE = '// What every implementation must do alike. The values were recorded, right or wrong: review them.';

/** An implementation that the guard stops, or that cannot be loaded or built, joins those that the draft leaves out. */
export async function recordSuite(bench: Workbench, draft: Draft): Promise<Suite | undefined> {
  const recordings: Recordings = new Map();
  for (const implementation of draft.runnable) {
    const { traces, obstacle } = await recordOne(bench, draft, implementation, recordings.size === 0 ? RUNS : 1);
    if (obstacle === undefined) recordings.set(implementation, traces);
    else
      draft.leftOut.push({
        ...implementation,
        why: obstacle,
        remedy: 'Fill in its set-up',
        sketch: implementation.create,
      });
  }
  const [reference, ...others] = recordings.keys();
  if (!reference) return undefined;
  const contract: Contract = { ...draft, runnable: [reference, ...others] };
  return { contract, ...judge(contract, draft.sequences, recordings), tests: [] };
}

export async function verifySuites(bench: Workbench, suites: Suite[]): Promise<Verified> {
  const { names, templates, path } = bench;
  const lists = suites.map(({ contract: { name } }) =>
    names.claim(suites.length === 1 ? 'implementations' : `${lowerFirst(identifierFrom(name))}Implementations`),
  );
  for (;;) {
    for (const suite of suites) suite.tests = withTitles(select(suite.behaviours, suite.contract.runnable[0].isFake));
    const body = suites.map(({ contract, tests }, index) =>
      renderSuite(contract, tests, lists[index] ?? '', templates, bench.style.write.assert),
    );
    const code = await bench.format(renderFile(bench, body.join('\n\n'), NOTE));
    const errors = bench.program.typeErrors({ [path]: code });
    const illTyped = findTestBlocks(parseCode(path, code))
      .filter(
        ({ kind, start, end }) => kind === 'test' && errors.some((error) => start <= error.start && error.start < end),
      )
      .map(({ titles }) => titles.slice(-2).join(' > '));
    if (dropWhere(suites, (_, test) => illTyped.includes(nameOf(test)))) continue;

    const results = [await run(bench, code), await run(bench, code)];
    const [broken] = results.flatMap(({ errors: outside }) => outside);
    if (broken !== undefined) throw new CannotRunError(`The contract cannot be run: ${firstLine(bench, broken)}`);
    const failed = results.flatMap(({ tests }) => tests.filter(({ state }) => state === 'failed'));
    const fails = ({ contract }: Suite, test: Test, { name }: Runnable): boolean =>
      failed.some((result) => result.name.endsWith(`${contract.name} contract: ${name} > ${nameOf(test)}`));
    const failsOnReal = (suite: Suite, test: Test): boolean =>
      suite.contract.runnable.some((one, index) => (index === 0 || !one.isFake) && fails(suite, test, one));
    if (dropWhere(suites, failsOnReal)) continue;

    const failures = suites.flatMap((suite) =>
      suite.contract.runnable.flatMap((one) =>
        suite.tests
          .filter((test) => fails(suite, test, one))
          .map((test) => ({ suite, test, implementation: one.name })),
      ),
    );
    return { code, failures, problems: errors.map(({ message }) => message) };
  }
}

async function recordOne(bench: Workbench, draft: Draft, implementation: Runnable, runs: number): Promise<Recorded> {
  const body = renderRecording(implementation, draft.sequences, runs);
  // A runner that checks types would refuse the recorder's untyped code.
  const result = await run(bench, `// @ts-nocheck\n${renderFile(bench, body, null)}`);
  const [recorded] = result.notes as Recorded[];
  const [io] = result.io;
  if (io) return { traces: [], obstacle: `does I/O (the guard refused it: ${io.kind})` };
  const error = result.errors[0] ?? result.tests[0]?.error ?? result.outcome;
  return recorded ?? { traces: [], obstacle: `cannot be loaded (${firstLine(bench, error)})` };
}

async function run({ mutated, path }: Workbench, code: string): Promise<RunResult> {
  await mutated.rewrite(path, code);
  return mutated.lanes[0].run({ file: mutated.testFiles[0] as TestFile }, RECORDING_LIMIT_MS);
}

/** Puts in front of `body` the builders and the imports that it uses. */
function renderFile({ names, samples, style, path, templates }: Workbench, body: string, note: string | null): string {
  let code = body;
  for (const [name, builder] of [...samples.builders].reverse())
    if (namesUsedIn(code).has(name)) code = `${builder}\n\n${code}`;
  const parts = { note, mocks: [], lateImports: null, body: code };
  const runnerApi = [
    'afterAll',
    'afterEach',
    'beforeAll',
    'beforeEach',
    'describe',
    'it',
    'test',
    ...libraryNames(style),
  ];
  const imports = [...namesUsedIn(code)].flatMap(([local, { isType }]): Import[] => {
    const origin = names.imports.get(local);
    if (origin) {
      const specifier = origin.isPackage ? origin.from : style.specifierOf(origin.from, path);
      return [{ local, name: origin.name, specifier, isType, isPackage: origin.isPackage }];
    }
    return runnerApi.includes(local) ? importOfApi(style, local, isType) : [];
  });
  return `${templates.render('file', { ...parts, imports: renderImports([...imports, ...effectImports(style, code)], style.modules) || null })}\n`;
}

/** Tells whether any test was dropped. */
function dropWhere(suites: Suite[], isBad: (suite: Suite, test: Test) => boolean): boolean {
  const bad = suites.flatMap((suite) =>
    suite.tests.filter((test) => isBad(suite, test)).map(({ sequence }) => sequence),
  );
  for (const suite of suites) suite.behaviours = suite.behaviours.filter(({ sequence }) => !bad.includes(sequence));
  return bad.length > 0;
}

function nameOf({ sequence, title }: Test): string {
  return `${sequence.about.name} > ${title}`;
}

function firstLine({ mutated }: Workbench, error: string): string {
  return (error.split('\n')[0] ?? '').replaceAll(`${mutated.snapshot.root}/`, '');
}
