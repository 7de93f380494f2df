import { isObjectPattern } from '../domain/calls/pattern.js';
import { quote } from '../domain/calls/render.js';
import type { Breakage } from '../domain/finding.js';
import type { FileUnderRepair } from './file-under-repair.js';
import { outcomeIn, renderOutcomeNote } from './sibling/outcome.js';
import { keywordOf, siblingsFor, titleFor } from './sibling/sibling-test.js';
import { usesIn } from './uses.js';

/**
 * Adds a test that gives the answer which breaks the code, marked as one that fails until the code is mended. Where no
 * such test can be written or run, it is left to do. Gives what was done.
 */
export async function addFailingTest(
  file: FileUnderRepair,
  { answer, call, test, error }: Breakage,
): Promise<string[]> {
  const isOfTest = (index: number): boolean => file.clean.testName(index) === test.name;
  const uses = usesIn(file).filter(({ traced }) => traced.call.id === call.id);
  const use = uses.find(({ calls }) => calls.some((made) => isOfTest(made.test))) ?? uses[0];
  if (!use) return [];
  const missing = { use, experiment: answer };
  const beside = file.testAt((use.calls.find((made) => isOfTest(made.test)) ?? use.calls[0]).test);
  if (!beside) return [];
  const title = titleFor(file, beside, missing, { isUnique: false });
  // An earlier repair has offered it.
  if (file.hasTestTitled(title)) return [];

  for await (const { act, add } of siblingsFor(file, missing)) {
    const runs = await file.observe(await add(title, { lines: [renderOutcomeNote(act)] }), [undefined]);
    const outcome = outcomeIn(file, runs);
    // Any failure satisfies the mark, so it has to be the one that was found.
    const message = outcome?.threw && isObjectPattern(outcome.value) ? outcome.value.fields['message'] : undefined;
    if (typeof message !== 'string' || !error.includes(message)) continue;
    const line = file.style.write.assert.doesNotThrow(act, outcome?.promised);
    if (await file.keepIfPasses(await add(title, { lines: [line], fails: true }), { runsNewCode: true }))
      return [`added the failing test "${title}"`];
  }
  const todo = await file.editor.addTestAfter(
    beside,
    `${file.style.write.todo(keywordOf(file, beside), quote(title))};`,
  );
  return (await file.keepIfPasses(todo, { runsNewCode: false })) ? [`added "${title}" as a test to write`] : [];
}
