// The evidence of an audit, with real mutants, sites and types. Only what a runner would have recorded is given.
import { codebaseFor } from '../../src/audit/codebase.js';
import { typesWithFor } from '../../src/audit/explain.js';
import { doubleUsesIn } from '../../src/findings/double-uses.js';
import { mockedModulesFor, tracerFor } from '../../src/findings/doubles.js';
import type { Observations } from '../../src/findings/observations.js';
import { memoize } from '../../src/domain/collections.js';
import { isQuietName } from '../../src/domain/quiet-names.js';
import { CleanFile } from '../../src/engine/schedule/clean-file.js';
import { doubleKeyIn } from '../../src/engine/schedule/clean-runs.js';
import { instrumentSource } from '../../src/engine/instrument/source.js';
import type { MutatedProject } from '../../src/engine/mutated-project.js';
import { parseCode } from '../../src/syntax/tree.js';
import { instrumentTestCode } from '../../src/engine/instrument/test-code.js';
import { importGraphOf } from '../../src/project/import-graph.js';
import { copyValue } from '../../src/domain/calls/copy.js';
import { lostRun } from '../../src/runtime/protocol.js';
import type { DoubleCall } from '../../src/domain/calls/call.js';
import { folderWith } from './folder.js';

export const TEST = 'test/a.test.ts';

export interface GivenCall {
  /** The callee, as production code writes it. */
  to: string;
  /** The name of the site that made the double. By default `to`; '' for a mock that the runner or a library made. */
  site?: string;
  args?: unknown[];
  returns?: unknown;
  resolves?: unknown;
  throws?: boolean;
  test?: number;
}

function only<T>(items: Iterable<T>, label: (item: T) => string, wanted: string): T {
  const found = [...items].find((item) => label(item) === wanted);
  if (!found) throw new Error(`No "${wanted}" among:\n${[...items].map(label).join('\n')}`);
  return found;
}

/** The files under `src/` are mutated, and those under `test/` make the doubles. */
export async function evidenceOf(files: Record<string, string>, setupFiles: string[] = []) {
  const project = folderWith(files);
  const testFiles = Object.keys(files)
    .filter((path) => path.endsWith('.test.ts'))
    .map((path) => ({ id: path, path, group: '' }));
  const mutated = {
    ...{ project, graph: importGraphOf(project), suite: { testFiles, setupFiles }, mutants: [] },
    ...{ texts: new Map(Object.entries(files)), callSites: new Map(), doubleSites: new Map() },
  } as MutatedProject;
  for (const [file, text] of Object.entries(files)) {
    if (file.startsWith('test/'))
      instrumentTestCode(file, text).sites.forEach((site) => mutated.doubleSites.set(site.id, site));
    if (!file.startsWith('src/')) continue;
    const options = {
      excludedMutators: [],
      firstMutantId: mutated.mutants.length,
      childProbe: '',
      isPackage: () => false,
    };
    const { mutants, callSites } = await instrumentSource(file, text, { mutate: true, ...options });
    mutated.mutants.push(...mutants);
    for (const site of callSites) mutated.callSites.set(site.id, site);
  }

  const labelOf = ({ original, replacement }) => `${original} -> ${replacement}`.replace(/\s+/g, ' ');
  const mutant = (label: string) => only(mutated.mutants, labelOf, label);
  const call = (given: GivenCall): DoubleCall => {
    const { to, site = to, args = [], test = 0, throws = false } = given;
    const promised = 'resolves' in given;
    return {
      test,
      site: site && only(mutated.doubleSites.values(), ({ name }) => name, site).id,
      from: only(mutated.callSites.values(), ({ callee }) => callee, to).id,
      args: args.map((arg) => copyValue(arg)),
      answer: { promised, threw: throws, value: copyValue(promised ? given.resolves : given.returns) },
    };
  };
  const cleanRun = (calls: GivenCall[], path = TEST) => {
    const tests = ['suite > first', 'second', 'third', 'fourth'].map((name) => ({ name, state: 'passed' as const }));
    const first = { ...lostRun('crashed', ''), tests, calls: calls.map(call) };
    return new CleanFile({ id: path, path, group: '' }, first, true, doubleKeyIn(mutated), []);
  };
  const trace = tracerFor(mutated);
  const codebase = codebaseFor(project, mutated.graph, [TEST], () =>
    [...mutated.callSites.values()].map(({ file }) => file),
  );
  const syntaxOf = memoize((file: string) => parseCode(file, files[file]));
  const context = { project, mutated, trace, isQuiet: isQuietName, syntaxOf };
  const observations = (
    runs: CleanFile[],
    { survived = [], unreached = [] }: Record<string, string[]> = {},
  ): Observations => ({
    ...{ ...codebase, ...context, mutated, mockedIn: mockedModulesFor(mutated), typesWith: typesWithFor(codebase) },
    uses: runs.flatMap((run) => doubleUsesIn(mutated, run, trace)),
    survived: survived.map(mutant),
    unreached: unreached.map(mutant),
  });
  const labelOfId = (id: string) => labelOf(only(mutated.mutants, (candidate) => candidate.id, id));
  return { mutated, mutant, labelOfId, call, cleanRun, context, observations };
}
