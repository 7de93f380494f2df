import path from 'node:path';
import type { MutationTestResult } from 'mutation-testing-report-schema';
import { CannotRunError } from '../../domain/errors.js';
import { isDetected } from '../../domain/mutant.js';
import { CODE_FILE } from '../../project/file-names.js';
import type { Project } from '../../project/project.js';
import { lineRange } from '../../project/scope.js';
import { readText } from '../../project/text.js';
import { passesDryRun, runStryker, type StrykerJob } from './stryker-engine.js';

const STUCK = [
  'Stryker cannot switch a mutant on in these tests, so all would seem to survive.',
  'It names the mutant in an environment variable, which does not reach code that runs in a browser or a container.',
  'Install its plugin for your runner and set "testRunner" in a Stryker config, or name tests that run in Node with --config.',
].join('\n');

/**
 * Survivors mean nothing unless a mutant can be switched on. A kill proves that, and so does coverage, which comes
 * through the object that holds the switch. Failing both, each file gets a mutant that throws as the file loads.
 */
export async function proveSwitch(
  project: Project,
  job: StrykerJob,
  files: MutationTestResult['files'],
): Promise<void> {
  if (showsSwitch(files)) return;
  const texts = Object.entries(files)
    .filter(([file, { mutants }]) => CODE_FILE.test(file) && mutants.some(({ status }) => status === 'Survived'))
    .map(([file]) => [file, `${readText(path.join(project.root, file))}\n// Stryker restore all\n`] as const);
  if (texts.length === 0) return;
  const withCanary = (throws: boolean): StrykerJob => ({
    ...job,
    scope: new Map(texts.map(([file, text]) => [file, [lineRange(lastLineOf(text), lastLineOf(text))]])),
    overlay: Object.fromEntries(texts.map(([file, text]) => [file, `${text}if (${throws}) throw new Error();\n`])),
    overrides: {
      mutator: { ...job.config.mutator, excludedMutations: ['ConditionalExpression'] },
      ignoreStatic: false,
    },
  });
  const tried = await runStryker(project, withCanary(false), () => {}).catch((error: unknown) => {
    // A linter in the test command may refuse the canary, which proves nothing either way.
    if (!(error instanceof CannotRunError)) throw error;
  });
  if (!tried || showsSwitch(tried.result.files)) return;
  // The canaries also survive where no test loads their files, and then the survivors are true.
  if (!(await passesDryRun(project, withCanary(true)))) throw new CannotRunError(STUCK);
}

function showsSwitch(files: MutationTestResult['files']): boolean {
  return Object.values(files).some(({ mutants }) =>
    mutants.some(({ status, coveredBy }) => isDetected(status) || Boolean(coveredBy?.length)),
  );
}

function lastLineOf(text: string): number {
  return text.split(/\r\n|[\n\r\u2028\u2029]/).length;
}
