import { groupBy, sortBy } from '../domain/collections.js';
import type { Blame } from '../domain/finding.js';
import type { PinnedBlame } from '../findings/pinned.js';
import type { Codebase } from '../findings/codebase.js';
import type { ReplacedBlame } from '../findings/replaced.js';
import type { SwallowedBlame } from '../findings/swallowed.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import type { Verdict } from '../engine/schedule/judge.js';
import type { MutatedProject } from '../engine/mutated-project.js';
import type { Mutant } from '../domain/mutant.js';
import { importedNames, parseCode } from '../syntax/tree.js';
import type { Invocation } from '../project/project.js';
import { styleOf, type Style } from '../scaffold/style.js';
import type { Fixes, Repair } from '../domain/repair.js';
import { addSiblingTest } from './pinned.js';
import { useTheRealThing } from './replaced.js';
import { assertOnCalls } from './swallowed.js';
import { Workbench } from './file-under-repair.js';

export interface Fixing {
  mutated: MutatedProject;
  clean: CleanFile[];
  verdicts: Map<string, Verdict>;
  codebase: Codebase;
}

/** Dropping a mock changes what other doubles are sent, so it goes before assertions on that. */
const ORDER = ['replaced', 'swallowed', 'pinned'];

/** Works out, in the snapshot, the edits that kill the blamed mutants. Nothing is written to the project. */
export async function findFixes(
  fixing: Fixing,
  blames: Blame[],
  onProgress: (done: number, total: number) => void,
): Promise<Fixes> {
  const { mutated, clean } = fixing;
  const mutants = new Map(mutated.mutants.map((mutant) => [mutant.id, mutant]));
  const mutantOf = ({ evidence }: Blame): Mutant => mutants.get(evidence.mutantId) as Mutant;
  const findings = sortBy(groupBy(blames, ({ kind, double }) => `${kind} ${double.id}`).values(), ([{ kind }]) =>
    ORDER.indexOf(kind),
  );
  const actions = new Map(findings.map((finding) => [finding, [] as string[]]));
  const killed = new Set<string>();
  const files: Fixes['files'] = [];
  const isSeenIn = (blame: Blame, file: CleanFile): boolean =>
    blame.kind === 'swallowed'
      ? (blame as SwallowedBlame).changedCalls.some((changedCall) => changedCall.file === file)
      : (blame.evidence.test?.file ?? blame.double.file) === file.file.path;
  const concerned = clean.filter(
    (file, index) =>
      blames.some((blame) => isSeenIn(blame, file)) &&
      clean.findIndex((other) => other.file.path === file.file.path) === index,
  );

  for (const [index, file] of concerned.entries()) {
    // Types and earlier kills are checked once for all of a file's edits, and edit by edit only if that fails.
    for (const isThorough of [false, true]) {
      const bench = benchFor(fixing, file, isThorough);
      const done = new Map<Blame[], string[]>();
      for (const finding of findings) {
        const open = finding.filter(
          (blame) => isSeenIn(blame, file) && !killed.has(mutantOf(blame).id) && !bench.killed.has(mutantOf(blame).id),
        );
        if (open.length > 0) done.set(finding, await repair(fixing, bench, open, mutantOf));
      }
      const after = await bench.finish();
      await bench.restore();
      if (after === undefined) continue;
      for (const id of bench.killed) killed.add(id);
      for (const [finding, own] of done) actions.get(finding as (typeof findings)[number])?.push(...own);
      if (after !== bench.original) files.push({ path: bench.path, before: bench.original, after });
      break;
    }
    onProgress(index + 1, concerned.length);
  }

  const repairs = findings.map((finding): Repair => {
    const [dead, left] = [true, false].map((isDead) =>
      finding.filter((blame) => killed.has(mutantOf(blame).id) === isDead),
    ) as [Blame[], Blame[]];
    const { kind, double, evidence } = left[0] ?? finding[0];
    return {
      kind,
      double,
      killed: dead.map(mutantOf),
      left: left.map(mutantOf),
      actions: actions.get(finding) ?? [],
      advice: evidence.advice,
    };
  });
  return { repairs, files };
}

async function repair(
  { codebase }: Fixing,
  bench: Workbench,
  blames: Blame[],
  mutantOf: (blame: Blame) => Mutant,
): Promise<string[]> {
  const [first] = blames as [Blame];
  if (first.kind === 'swallowed') return assertOnCalls(bench, blames as SwallowedBlame[], mutantOf);
  if (first.kind === 'replaced') {
    const { program, io } = await codebase.types();
    const module = program.file((first as ReplacedBlame).replaced.own.file);
    return useTheRealThing(
      bench,
      first as ReplacedBlame,
      blames.map(mutantOf),
      module !== undefined && !io.ofCode(module) && !io.ofImport(module),
    );
  }
  const actions: string[] = [];
  for (const group of groupBy(blames as PinnedBlame[], ({ experiment }) => experiment).values())
    actions.push(...(await addSiblingTest(bench, group[0], group.map(mutantOf))));
  return actions;
}

function benchFor({ mutated, verdicts, codebase }: Fixing, file: CleanFile, isThorough: boolean): Workbench {
  const wasKilledHere = ({ id }: Mutant): boolean => verdicts.get(id)?.killedBy?.file === file;
  return new Workbench(
    mutated,
    file,
    styleOfTest(mutated, file.file.path),
    mutated.mutants.filter(wasKilledHere),
    async () => (await codebase.types()).program,
    isThorough,
  );
}

/** The file's own way of getting the runner's API counts, whatever the rest of the project does. */
function styleOfTest(mutated: MutatedProject, file: string): Style {
  const style = styleOf(mutated.project, mutated.project.runner as Invocation, file);
  const imported = [...importedNames(parseCode(file, mutated.texts.get(file) ?? '')).entries()];
  const apiModule = imported.find(
    ([name, { specifier }]) => name === 'expect' && /^(vitest|@jest\/globals)$/.test(specifier),
  )?.[1].specifier;
  return { ...style, apiModule };
}
