// The net under the forms that `literal-forms.ts` does not know: tells red tests from tests that we have broken.
import path from 'node:path';
import { CannotRunError } from '../../domain/errors.js';
import { findCulprits } from '../culprits.js';
import type { Seam } from '../instrument/seam-switches.js';
import type { CleanFile } from './clean-file.js';
import type { MutatedProject } from '../mutated-project.js';
import { describeRed, failuresOf, type RedFile } from './red-tests.js';

/** Takes the instrumentation out of the files in which it makes these tests fail. Throws if they fail without any. */
export async function backOutInstrumentation(mutated: MutatedProject, red: RedFile[]): Promise<void> {
  const { rewritten, lanes, snapshot } = mutated;
  await rewritten.leaveAsWritten(rewritten.instrumented);
  const stillRed: RedFile[] = [];
  for (const { file } of red) {
    const result = await lanes[0].run({ file, fresh: true });
    if (result.outcome !== 'passed') stillRed.push({ file, result });
  }
  if (stillRed.length > 0) throw new CannotRunError(describeRed(stillRed, snapshot.root));

  for (const broken of red) {
    const passesWithout = async (files: string[]): Promise<boolean> => {
      await rewritten.leaveAsWritten(files);
      return (await lanes[0].run({ file: broken.file, fresh: true })).outcome === 'passed';
    };
    // It may have had the same culprit as an earlier file, or have failed by chance.
    if (await passesWithout([])) continue;
    const culprits = await findCulprits(await narrow(mutated, broken, passesWithout), passesWithout);
    for (const [index, culprit] of culprits.entries()) {
      await rewritten.backOut(culprit, () => passesWithout(culprits.slice(index + 1)));
    }
  }
  await rewritten.leaveAsWritten([]);
  for (const lane of lanes) for (const file of mutated.testFiles) lane.discard(file);
}

/** Whether it is the switches of the seam mutants that make a file fail. If so, they stay out. */
export async function breaksOnSeams(
  { rewritten, lanes }: MutatedProject,
  clean: CleanFile,
  seams: Seam[],
): Promise<boolean> {
  const passesWith = async (switched: Seam[]): Promise<boolean> => {
    await rewritten.switchSeams(switched);
    return (await lanes[0].run(clean.request({ fresh: true }))).outcome === 'passed';
  };
  if (await passesWith(seams)) return false;
  const areToBlame = await passesWith([]);
  if (!areToBlame) await rewritten.switchSeams(seams);
  return areToBlame;
}

/** The error often names the file at fault. If not, it is nearly always one that the test file imports. */
async function narrow(
  mutated: MutatedProject,
  red: RedFile,
  passesWithout: (files: string[]) => Promise<boolean>,
): Promise<string[]> {
  const all = mutated.rewritten.instrumented;
  const errors = failuresOf(red).map(({ error }) => error);
  const named = all.filter((file) => errors.some((error) => error.includes(path.posix.basename(file))));
  const loaded = mutated.reachOf(red.file);
  for (const likely of [named, all.filter((file) => loaded.has(file))]) {
    if (likely.length > 0 && likely.length < all.length && (await passesWithout(likely))) return likely;
  }
  return all;
}
