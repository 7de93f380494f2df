import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TerminalOptions } from './terminal.js';

const WIDTH = { least: 40, piped: 120, most: 140 };

/** How stdout wants its text. `root` is where the report's paths start from. */
export function terminalOptions(root: string, verbose: boolean, failures: string[] = []): TerminalOptions {
  const { isTTY, columns } = process.stdout;
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const cwd = fs.realpathSync(process.cwd());
  return {
    verbose,
    failures,
    colour: !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : isTTY === true && TERM !== 'dumb'),
    width: isTTY && columns > 0 ? Math.min(Math.max(columns, WIDTH.least), WIDTH.most) : WIDTH.piped,
    linkOf: isTTY ? (file) => pathToFileURL(path.join(root, file)).href : undefined,
    pathOf: (file) => path.relative(cwd, path.join(root, file)),
  };
}
