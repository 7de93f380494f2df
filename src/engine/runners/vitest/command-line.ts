import path from 'node:path';
import type { VitestNode } from './internals.js';

/** Options that would write, report, wait for a debugger, or run only a part of the suite on this occasion. */
const DROPPED = /^(update|u|reporters?|outputFile|bail|shard|changed|related|typecheck|inspect|inspectBrk|open|w|--)$/;
const OVERRIDES = { run: true, watch: false, api: false, ui: false, coverage: { enabled: false } };

/** The script's arguments as Vitest's own parser reads them, made fit for an audit. */
export function readCommandLine(
  parseCLI: VitestNode['parseCLI'],
  args: string[],
): { filters: string[]; options: object } {
  const { filter, options } = parseCLI(['vitest', ...args]);
  const { exclude, ...kept } = Object.fromEntries(Object.entries(options).filter(([name]) => !DROPPED.test(name)));
  return {
    filters: filter.map((file) => path.posix.normalize(String(file))),
    // On the command line, `--exclude` adds to the config's list.
    options: { ...kept, ...(exclude !== undefined && { cliExclude: [exclude].flat() }), ...OVERRIDES },
  };
}
