// What Stryker's command runner runs for each mutant.
import { CannotRunError } from '../../domain/errors.js';
import type { Invocation, Project } from '../../project/project.js';
import { testScriptOf } from '../../project/test-script.js';
import { adapterOf, listRunners } from '../runners/adapters.js';
import { commandsBeforeTests, onlyPassesOn } from '../test-script/invocations.js';
import { isLinter, withoutLinters } from '../test-script/linters.js';

const PLAIN_WORD = /^[\w./@=-]+$/;

export function commandFor(project: Project): string {
  const { manifest, runner } = project;
  const script = testScriptOf(manifest);
  if (runner) {
    const { runOnceCommand, argumentsForVerdict } = adapterOf(runner);
    const words = [...runOnceCommand, ...(argumentsForVerdict?.(runner.args) ?? runner.args)];
    const isOnlyWay = standsAlone(runner) || runner.isWatching || !script;
    const isPlain = words.every((word) => PLAIN_WORD.test(word));
    if (isPlain && (isOnlyWay || (argumentsForVerdict && needsNoScript(project, runner)))) return words.join(' ');
    if (isOnlyWay) {
      throw new CannotRunError(
        'Stryker takes its test command as shell text. Simplify the config\'s name and the test script, or set "commandRunner" in a Stryker config.',
      );
    }
  }
  if (!runner && /\s--watch(All)?(=true)?(\s|$)/.test(script?.text ?? '')) {
    throw new CannotRunError(
      'The test script watches for changes, so it would never end. Take --watch out of it, or set "commandRunner" in a Stryker config.',
    );
  }
  if (script) return script.name === 'test' ? 'npm test' : `npm run ${script.name}`;
  throw new CannotRunError(
    `No test runner was found. Install ${listRunners('or')}, or add a "test" script to package.json.`,
  );
}

/** The text of a package.json whose scripts lint nothing, if that differs from the project's. */
export function manifestWithoutLinters(project: Project): string | undefined {
  const { manifest } = project;
  // A linter that is the whole test script is the test, as in a package of lint rules.
  if (!manifest.scripts || (!project.runner && stepsBeforeTests(project).length === 0)) return undefined;
  const scripts = withoutLinters(manifest.scripts);
  const isSame = JSON.stringify(scripts) === JSON.stringify(manifest.scripts);
  return isSame ? undefined : `${JSON.stringify({ ...manifest, scripts }, undefined, 2)}\n`;
}

/** Whether its config says all. Where it is a test command like any other to Stryker, the script may have to build first. */
function standsAlone(runner: Invocation): boolean {
  return runner.isConfigGiven ?? (runner.args[0] === '--config' && adapterOf(runner).strykerRunner !== 'command');
}

/** Whether the script prepares nothing for its one call of the runner. */
function needsNoScript(project: Project, runner: Invocation): boolean {
  const { unreadScript, build, cwd, otherRuns, envLoaders, nodeArgs } = runner;
  if (unreadScript || build || cwd || otherRuns || envLoaders || nodeArgs.length > 0) return false;
  const [first, ...later] = stepsBeforeTests(project);
  return later.length === 0 && adapterOf(runner).commandWord?.test(first?.[0] ?? '') === true;
}

/** The commands that do something other than lint, up to and including the first call of a known runner. */
function stepsBeforeTests({ root, manifest }: Project): string[][] {
  return commandsBeforeTests(root, manifest, testScriptOf(manifest)?.name ?? 'test')
    .map(({ words }) => words)
    .filter((words) => !onlyPassesOn(words) && !isLinter(words));
}
