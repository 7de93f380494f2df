import { groupBy, sortBy } from '../domain/collections.js';
import type { Blame, Finding } from '../domain/finding.js';
import type { PinnedBlame } from '../findings/pinned-blames.js';
import type { Codebase } from '../findings/codebase.js';
import { mockedModulesFor } from '../findings/doubles.js';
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
import type { IsQuiet } from '../domain/quiet-names.js';
import { safeToUnmock } from '../types/unmocking.js';
import { addSiblingTest } from './pinned.js';
import { useTheRealThing } from './replaced.js';
import { assertOnCalls } from './swallowed.js';
import { FileUnderRepair } from './file-under-repair.js';
import { isRepairedIn, plainFindingsIn, repairPlain, summarizePlain, type PlainFinding } from './without-mutants.js';

/** What an audit has learnt, which the repairs build on. */
export interface FinishedAudit {
  mutated: MutatedProject;
  clean: CleanFile[];
  verdicts: Map<string, Verdict>;
  codebase: Codebase;
  isQuiet: IsQuiet;
}

/** The blames of one kind on one double, and what has been done about them. */
interface OpenFinding {
  blames: [Blame, ...Blame[]];
  actions: string[];
}

type MutantOf = (blame: Blame) => Mutant;

/** Dropping a mock changes what other doubles are sent, so it goes before assertions on that. */
const ORDER = ['replaced', 'swallowed', 'pinned'];

/** Works out, in the snapshot, the edits that kill the blamed mutants. Nothing is written to the project. */
export async function findFixes(
  finished: FinishedAudit,
  blames: Blame[],
  proven: Finding[],
  onProgress: (done: number, total: number) => void,
): Promise<Fixes> {
  const mutants = new Map(finished.mutated.mutants.map((mutant) => [mutant.id, mutant]));
  const mutantOf: MutantOf = ({ evidence }) => mutants.get(evidence.mutantId) as Mutant;
  const groups = groupBy(blames, ({ kind, double }) => `${kind} ${double.id}`).values();
  const findings = sortBy(groups, ([{ kind }]) => ORDER.indexOf(kind)).map((group): OpenFinding => ({
    blames: group,
    actions: [],
  }));
  const plain = plainFindingsIn(proven);
  const killed = new Set<string>();
  const files: Fixes['files'] = [];

  const concerned = filesToRepair(finished.clean, blames, plain);
  for (const [index, clean] of concerned.entries()) {
    files.push(...(await repairFile(finished, clean, findings, plain, killed, mutantOf)));
    onProgress(index + 1, concerned.length);
  }
  return {
    repairs: [...findings.map((finding) => summarize(finding, killed, mutantOf)), ...plain.map(summarizePlain)],
    files,
  };
}

/** A file that runs in several projects of the runner is repaired once. */
function filesToRepair(clean: CleanFile[], blames: Blame[], plain: PlainFinding[]): CleanFile[] {
  return [...groupBy(clean, ({ file }) => file.path).values()]
    .map(([first]) => first)
    .filter((file) => blames.some((blame) => isSeenIn(blame, file)) || plain.some((one) => isRepairedIn(one, file)));
}

function isSeenIn(blame: Blame, file: CleanFile): boolean {
  return blame.kind === 'swallowed'
    ? (blame as SwallowedBlame).changedCalls.some((changedCall) => changedCall.file === file)
    : (blame.evidence.test?.file ?? blame.double.file) === file.file.path;
}

/** Gives the file if it was changed. Adds to `killed`, and to the actions of `findings`. */
async function repairFile(
  finished: FinishedAudit,
  clean: CleanFile,
  findings: OpenFinding[],
  plain: PlainFinding[],
  killed: Set<string>,
  mutantOf: MutantOf,
): Promise<Fixes['files']> {
  // Types and earlier kills are checked once for all of a file's edits, and edit by edit only if that fails.
  for (const afterEachEdit of [false, true]) {
    const file = openForRepair(finished, clean, afterEachEdit);
    const isAlive = ({ id }: Mutant): boolean => !killed.has(id) && !file.killed.has(id);
    const done = new Map<OpenFinding | PlainFinding, string[]>();
    for (const finding of findings) {
      const open = finding.blames.filter((blame) => isSeenIn(blame, clean) && isAlive(mutantOf(blame)));
      if (open.length > 0) done.set(finding, await repairFinding(finished, file, open, mutantOf));
    }
    for (const one of plain)
      if (isRepairedIn(one, clean)) done.set(one, await repairPlain(file, one, finished.codebase));
    const after = await file.finish();
    await file.restore();
    if (after === undefined) continue;

    for (const id of file.killed) killed.add(id);
    for (const [finding, actions] of done) finding.actions.push(...actions);
    const before = file.editor.original;
    return after === before ? [] : [{ path: file.path, before, after }];
  }
  return [];
}

async function repairFinding(
  { codebase, mutated, isQuiet }: FinishedAudit,
  file: FileUnderRepair,
  blames: Blame[],
  mutantOf: MutantOf,
): Promise<string[]> {
  const [first] = blames as [Blame];
  if (first.kind === 'swallowed') return assertOnCalls(file, blames as SwallowedBlame[], mutantOf);
  if (first.kind === 'replaced') {
    const { program, io } = await codebase.types();
    const { replaced, inert } = first as ReplacedBlame;
    const safe = safeToUnmock(program, io, replaced.own, { mocked: mockedModulesFor(mutated)(file.path), inert });
    return useTheRealThing(file, first as ReplacedBlame, blames.map(mutantOf), safe);
  }
  const actions: string[] = [];
  for (const group of groupBy(blames as PinnedBlame[], ({ experiment }) => experiment).values())
    actions.push(...(await addSiblingTest(file, group[0], group.map(mutantOf), isQuiet)));
  return actions;
}

function summarize({ blames, actions }: OpenFinding, killed: Set<string>, mutantOf: MutantOf): Repair {
  const isKilled = (blame: Blame): boolean => killed.has(mutantOf(blame).id);
  const left = blames.filter((blame) => !isKilled(blame));
  const { kind, double, evidence } = left[0] ?? blames[0];
  return {
    kind,
    double,
    killed: blames.filter(isKilled).map(mutantOf),
    left: left.map(mutantOf),
    actions,
    advice: evidence.advice,
  };
}

function openForRepair(
  { mutated, verdicts, codebase }: FinishedAudit,
  clean: CleanFile,
  afterEachEdit: boolean,
): FileUnderRepair {
  return new FileUnderRepair(mutated, clean, styleOfTest(mutated, clean.file.path), {
    earlierKills: mutated.mutants.filter(({ id }) => verdicts.get(id)?.killedBy?.file === clean),
    program: async () => (await codebase.types()).program,
    afterEachEdit,
  });
}

/** The file's own way of getting the runner's API counts, whatever the rest of the project does. */
function styleOfTest(mutated: MutatedProject, file: string): Style {
  const style = styleOf(mutated.project, mutated.project.runner as Invocation, file);
  const expectFrom = importedNames(parseCode(file, mutated.texts.get(file) ?? '')).get('expect')?.specifier;
  return { ...style, apiModule: expectFrom === style.write.apiModule ? expectFrom : undefined };
}
