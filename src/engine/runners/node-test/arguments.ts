// The arguments of this runner are Node's own. They are kept in one form: flags with their values joined on, then
// `--test`, then the paths.
import path from 'node:path';
import type { RunnerAdapter } from '../adapter.js';

const SHORT_NAMES: Record<string, string> = { '-r': '--require', '-C': '--conditions' };
/** The flags whose value may be the next word. */
const VALUED = new RegExp(
  `^--(${[
    'require|import|(experimental-)?loader|conditions|env-file(-if-exists)?|tsconfig|watch-path',
    'disable-warning|redirect-warnings|unhandled-rejections|dns-result-order|localstorage-file|title',
    'experimental-(config-file|default-type|specifier-resolution|test-isolation|test-tag-filter)',
    'test-(reporter(-destination)?|(name|skip)-pattern|timeout|concurrency|shard|isolation|global-setup)',
    'test-(rerun-failures|random-seed|coverage-(include|exclude|lines|branches|functions))',
  ].join('|')})$`,
);
/** Flags that would report, write, wait, or choose among the tests on this occasion. */
const OCCASIONAL =
  /^--(test-(reporter|coverage|shard|update-snapshots|rerun-failures|random)|experimental-test-coverage|inspect)/;
const TSX_OWN_FLAG = /^--(tsconfig=|no-cache$)/;
/** What tsx asks Node for when it is given no paths, on a Node that takes globs. */
const TSX_FILES = '**/{test,test/**/*,test-*,*[._-]test}.{js,cjs,mjs,ts,cts,mts}';

export interface Arguments {
  flags: string[];
  paths: string[];
}

export const readCommand: RunnerAdapter['readCommand'] = ([word = '', ...words]) => {
  const program = path.posix.basename(word);
  if (program !== 'node' && program !== 'tsx') return undefined;
  const { flags, paths } = readArguments(words);
  if (!words.slice(0, words.length - paths.length).includes('--test')) return undefined;
  if (program === 'node') return { args: [...flags, '--test', ...paths], env: {} };

  const tsconfig = valuesOf(flags, 'tsconfig').at(-1);
  const files = paths.length === 0 && Number.parseInt(process.versions.node) > 20 ? [TSX_FILES] : paths;
  return {
    args: ['--import=tsx', ...flags.filter((flag) => !TSX_OWN_FLAG.test(flag)), '--test', ...files],
    env: { ...(tsconfig && { TSX_TSCONFIG_PATH: tsconfig }) },
  };
};

/** As for Node, the first word that is no flag ends the flags. `--test` itself is left out. */
export function readArguments(words: string[]): Arguments {
  const paths = [...words];
  const flags: string[] = [];
  while (paths[0]?.startsWith('-')) {
    const word = paths.shift() as string;
    if (word === '--') break;
    const flag = SHORT_NAMES[word] ?? word;
    if (flag !== '--test') flags.push(VALUED.test(flag) ? `${flag}=${paths.shift() ?? ''}` : flag);
  }
  return { flags, paths };
}

export function valuesOf(flags: string[], name: string): string[] {
  return flags.filter((flag) => flag.startsWith(`--${name}=`)).map((flag) => flag.slice(flag.indexOf('=') + 1));
}

export function withoutOccasional(flags: string[]): string[] {
  return flags.filter((flag) => !OCCASIONAL.test(flag));
}

export function argumentsForOneFile(args: string[], file: string, reportFile: string): string[] {
  const flags = withoutOccasional(readArguments(args).flags).filter((flag) => !/^--test-(only|name-)/.test(flag));
  const reporter = new URL('reporter.js', import.meta.url).href;
  // Later versions read the path as a glob, in which the brackets of a route's folder would mean something.
  const pattern = Number.parseInt(process.versions.node) > 20 ? file.replace(/[[*?(]/g, '[$&]') : file;
  return [...flags, `--test-reporter=${reporter}`, `--test-reporter-destination=${reportFile}`, '--test', pattern];
}

export function runsTests(args: string[]): boolean {
  return !args.some((arg) => /^(--help|--version|-h|-v)$/.test(arg));
}

export function withoutWatching(args: string[]): string[] {
  return args.filter((arg) => !arg.startsWith('--watch'));
}
