import { withoutOptions } from '../without-options.js';

const OTHER_COMMAND = /^(list|init|bench|typecheck)$/;
const RUNS_NO_TEST =
  /^(--(clearCache|listTags|list-tags|mergeReports|merge-reports|typecheck\.only|version|help)|-v|-h)(=(?!false)|$)/;
const WATCH = /^(--watch|-w|--ui|--standalone)(=true)?$/;
/** Options that would write, report, or choose among the tests on this occasion. */
const OCCASIONAL = {
  flags: /^(coverage(\.\w+)*|run|watch|u|update|changed|typecheck(\.\w+)*)$/,
  valued: /^(reporters?|outputFile(\.\w+)?|shard|bail|t|testNamePattern)$/,
};

export function argumentsForOneFile(args: string[], file: string, reportFile: string): string[] {
  const kept = withoutOptions(args, OCCASIONAL.flags, OCCASIONAL.valued);
  const report = ['--reporter=dot', '--reporter=json', `--outputFile=${reportFile}`];
  const own = kept.filter((arg) => !/^(run|related)$/.test(arg));
  return ['run', file, ...own, '--coverage.enabled=false', ...report];
}

/** It adds no option, since an old Vitest refuses those that it does not know. */
export function argumentsForVerdict(args: string[]): string[] {
  const kept = withoutOptions(args, OCCASIONAL.flags, /^shard$/);
  return kept.slice(kept[0] === 'run' ? 1 : 0);
}

export function runsTests(args: string[]): boolean {
  return !OTHER_COMMAND.test(args[0] ?? '') && !args.some((arg) => RUNS_NO_TEST.test(arg));
}

export function withoutWatching(args: string[]): string[] {
  const kept = args.filter((arg, index) => !WATCH.test(/^(true|false)$/.test(arg) ? (args[index - 1] ?? '') : arg));
  // `runOnceCommand` brings the command of a script that watches.
  const command = kept.length < args.length ? /^(watch|dev|run)$/ : /^(watch|dev)$/;
  return kept.slice(command.test(kept[0] ?? '') ? 1 : 0);
}
