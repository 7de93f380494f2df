// Makes one run of those that differ only in which files they pick.
import type { Invocation } from '../../project/project.js';

/** Options known to take no value. The words after any other may be its values, and so are no filters. */
const SWITCH =
  /^(-i|--(no-.+|.+=.*|ci|run|test|coverage|silent|verbose|colors?|runInBand|forceExit|detectOpenHandles|passWithNoTests))$/;
const SUBCOMMAND = /^(run|related)$/;

/** The first run, widened to the files of each later one that is otherwise the same, and then the runs that are left. */
export function joinRuns(runs: Invocation[]): Invocation[] {
  const [first] = runs;
  if (!first) return [];
  const alike = runs.filter((run) => settingsOf(run) === settingsOf(first));
  const filters = alike.map(({ args }) => args.filter(isFilter));
  const options = first.args.filter((...word) => !isFilter(...word));
  // A run without filters takes every file.
  const union = filters.some(({ length }) => length === 0) ? [] : [...new Set(filters.flat())];
  const at = first.args.findIndex(isFilter);
  const args = alike.length === 1 || at < 0 ? first.args : [...options.slice(0, at), ...union, ...options.slice(at)];
  return [{ ...first, args }, ...runs.filter((run) => !alike.includes(run))];
}

function settingsOf(run: Invocation): string {
  const args = run.args.filter((...word) => !isFilter(...word));
  return JSON.stringify({ ...run, args }, (key, value: unknown) =>
    key.startsWith('npm_lifecycle_') ? undefined : value,
  );
}

function isFilter(word: string, index: number, args: string[]): boolean {
  if (word.startsWith('-') || /^(true|false)$/.test(word) || (index === 0 && SUBCOMMAND.test(word))) return false;
  const option = args.slice(0, index).findLast((arg) => arg.startsWith('-'));
  return option === undefined || SWITCH.test(option);
}
