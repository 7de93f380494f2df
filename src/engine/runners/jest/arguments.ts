const RUNS_NO_TEST =
  /^(--(clearCache|clear-cache|listTests|list-tests|showConfig|show-config|init|version|help)|-v|-h)(=true)?$/;
const WATCH = /^--watch(All|-all)?(=true)?$/;

export function runsTests(args: string[]): boolean {
  return !args.some((arg) => RUNS_NO_TEST.test(arg));
}

export function withoutWatching(args: string[]): string[] {
  return args.filter((arg, index) => !WATCH.test(/^(true|false)$/.test(arg) ? (args[index - 1] ?? '') : arg));
}
