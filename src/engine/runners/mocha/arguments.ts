import { fileURLToPath } from 'node:url';
import { withoutOptions } from '../without-options.js';

const RUNS_NO_TEST = /^(--(version|help|list-interfaces|list-reporters|dry-run)|-V|-h)$/;
const WATCH = /^(--watch|-w)(=true)?$/;
/** Options that would report, or choose among the tests on this occasion. */
const OCCASIONAL = {
  flags: /^(b|bail|i|invert|p|parallel)$/,
  valued: /^(R|reporter|O|reporter-options?|g|grep|f|fgrep)$/,
};

export function argumentsForOneFile(args: string[], file: string, reportFile: string): string[] {
  const reporter = fileURLToPath(new URL('reporter.cjs', import.meta.url));
  const kept = withoutOptions(args, OCCASIONAL.flags, OCCASIONAL.valued);
  return [
    file,
    ...kept,
    '--no-parallel',
    '--exit',
    '--reporter',
    reporter,
    '--reporter-option',
    `tddReport=${encodeURIComponent(reportFile)}`,
  ];
}

export function runsTests(args: string[]): boolean {
  return args[0] !== 'init' && !args.some((arg) => RUNS_NO_TEST.test(arg));
}

export function withoutWatching(args: string[]): string[] {
  return args.filter((arg) => !WATCH.test(arg));
}

export function configNamedIn(args: string[]): string | undefined {
  return args
    .find((arg, index) => arg.startsWith('--config=') || args[index - 1] === '--config')
    ?.replace('--config=', '');
}
