const OTHER_COMMAND = /^(list|init|bench|typecheck)$/;
const RUNS_NO_TEST =
  /^(--(clearCache|listTags|list-tags|mergeReports|merge-reports|typecheck\.only|version|help)|-v|-h)(=(?!false)|$)/;
const WATCH = /^(--watch|-w|--ui|--standalone)(=true)?$/;

export function runsTests(args: string[]): boolean {
  return !OTHER_COMMAND.test(args[0] ?? '') && !args.some((arg) => RUNS_NO_TEST.test(arg));
}

export function withoutWatching(args: string[]): string[] {
  const kept = args.filter((arg, index) => !WATCH.test(/^(true|false)$/.test(arg) ? (args[index - 1] ?? '') : arg));
  // `runOnceCommand` brings the command of a script that watches.
  const command = kept.length < args.length ? /^(watch|dev|run)$/ : /^(watch|dev)$/;
  return kept.slice(command.test(kept[0] ?? '') ? 1 : 0);
}
