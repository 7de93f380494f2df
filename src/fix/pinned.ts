import { typeOf } from '../domain/calls/pattern.js';
import type { Mutant } from '../domain/mutant.js';
import type { IsQuiet } from '../domain/quiet-names.js';
import { combine } from '../edit/edit.js';
import type { RunResult } from '../runtime/protocol.js';
import type { FileUnderRepair } from './file-under-repair.js';
import { assertionOn, differsFrom, outcomeIn, renderOutcomeNote } from './sibling/outcome.js';
import { assertionsOnCalls } from './sibling/sent-calls.js';
import { siblingsFor, titleFor, type Ending, type Sibling } from './sibling/sibling-test.js';
import type { MissingAnswer } from './sibling/stubbing.js';

/** Adds a test beside one that makes the call: the same set-up, the missing answer, and what then comes of the act. */
export async function addSiblingTest(
  file: FileUnderRepair,
  missing: MissingAnswer,
  targets: Mutant[],
  isQuiet: IsQuiet,
): Promise<string[]> {
  const alive = targets.filter(({ id }) => !file.killed.has(id));
  if (alive.length === 0) return [];
  for await (const sibling of siblingsFor(file, missing)) {
    const title = titleFor(file, sibling.test, missing);
    for (const ending of await endingsFor(file, sibling, title, alive, isQuiet)) {
      const edit = await sibling.add(title, ending);
      if ((await file.compiles(edit)) && (await file.tryEdit(edit, alive, { runsNewCode: true })))
        return [`added the test "${title}"`];
    }
  }
  return [];
}

/** Watches the act with each mutant and without, and asserts on what differs. The fuller ending comes first. */
async function endingsFor(
  file: FileUnderRepair,
  sibling: Sibling,
  title: string,
  targets: Mutant[],
  isQuiet: IsQuiet,
): Promise<Ending[]> {
  const { act, test } = sibling;
  const watching = await sibling.add(title, { lines: [renderOutcomeNote(act)] });
  const clean = await file.observe(watching, [undefined, undefined]);
  const outcome = outcomeIn(file, clean);
  if (!outcome || clean.some((run) => run.outcome !== 'passed')) return [];
  const runs = (await file.observe(watching, targets)).filter(({ reached }) => reached);
  const showsInResult = (run: RunResult): boolean => differsFrom(outcome, outcomeIn(file, [run]));

  const onResult = assertionOn(
    act,
    outcome,
    runs.flatMap((run) => outcomeIn(file, [run]) ?? []),
    file.style.write.assert,
  );
  if (!onResult) return [];
  const onCalls = assertionsOnCalls(
    file,
    { test, title },
    clean,
    runs.filter((run) => !showsInResult(run)),
    isQuiet,
  );
  const endings: Ending[] = runs.some(showsInResult) ? [{ lines: [onResult] }] : [];
  if (onCalls.length === 0) return endings;
  const givesNothing = !outcome.threw && typeOf(outcome.value) === 'undefined';
  const acting = givesNothing ? [`${outcome.promised ? 'await ' : ''}${act};`, ''] : [onResult];
  const edit = combine(...onCalls.map((assertion) => assertion.edit));
  return [{ lines: [...acting, ...onCalls.map(({ code }) => code)], edit }, ...endings];
}
