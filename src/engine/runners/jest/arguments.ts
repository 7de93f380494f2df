import { withoutOptions } from '../without-options.js';

const RUNS_NO_TEST =
  /^(--(clearCache|clear-cache|listTests|list-tests|showConfig|show-config|init|version|help)|-v|-h)(=true)?$/;
const WATCH = /^--watch(All|-all)?(=true)?$/;
/** Options that would write, report, or choose among the tests on this occasion. */
const OCCASIONAL = {
  flags:
    /^(coverage|collect-?coverage|json|u|update-?snapshot|o|only-?changed|f|only-?failures|last-?commit|find-?related-?tests|notify)$/i,
  valued: /^(output-?file|reporters|shard|changed-?since|t|test-?name-?pattern|test-?results-?processor)$/i,
};

export function argumentsForOneFile(args: string[], file: string, reportFile: string): string[] {
  return [
    ...withoutOptions(args, OCCASIONAL.flags, OCCASIONAL.valued),
    ...['--watch=false', '--watchAll=false', '--watchman=false', '--coverage=false', '--forceExit'],
    ...['--reporters=default', '--json', `--outputFile=${reportFile}`, '--runTestsByPath', file],
  ];
}

/** Instrumented code misses a coverage threshold, and an updated snapshot never fails. */
export function argumentsForVerdict(args: string[]): string[] {
  const kept = withoutOptions(args, OCCASIONAL.flags, /^(shard|changed-?since|bail|b)$/i);
  return [...kept, '--coverage=false', '--watchman=false', '--bail'];
}

export function runsTests(args: string[]): boolean {
  return !args.some((arg) => RUNS_NO_TEST.test(arg));
}

export function withoutWatching(args: string[]): string[] {
  return args.filter((arg, index) => !WATCH.test(/^(true|false)$/.test(arg) ? (args[index - 1] ?? '') : arg));
}
