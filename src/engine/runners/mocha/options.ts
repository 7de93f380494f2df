// Mocha reads its own config. This does what its command line does between that and the run.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { mochaFile, type Options } from './internals.js';

const WAITS_FOR_DEBUGGER = /^--(inspect|debug)/;

/** The options of the config, package.json, `MOCHA_OPTIONS` and the arguments, each under both of its spellings. */
export function readOptions(folder: string, args: string[]): Options {
  const options = mochaFile(folder, 'lib/cli/options.js').loadOptions(args);
  const camelCased = Object.entries(options).map(([name, value]): [string, unknown] => [
    name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase()),
    value,
  ]);
  return { ...Object.fromEntries(camelCased), ...options };
}

/** The flags with which Mocha would start Node anew. `node-option` overrules those that are given by their own names. */
export function nodeFlagsIn(folder: string, options: Options): string[] {
  const { isNodeFlag, unparseNodeFlags } = mochaFile(folder, 'lib/cli/node-flags.js');
  const named = Object.entries(options)
    .filter(([name]) => isNodeFlag(name))
    .map(([name, value]): [string, unknown] => [name.replace(/^v8-(?!options)/, ''), value]);
  const flags = options['node-option']?.map((flag) => `--${flag}`) ?? unparseNodeFlags(Object.fromEntries(named));
  return flags.filter((flag) => !WAITS_FOR_DEBUGGER.test(flag));
}

/** The absolute paths of the files of `--file`, and then of the spec files. */
export function findSpecs(folder: string, options: Options): string[] {
  const { ignore = [], extension = [], file = [], recursive, sort, _: given } = options;
  const spec = given.filter((word) => word !== 'inspect');
  // Mocha exits where it finds no file, so it is given one more.
  const placeholder = path.join(folder, 'package.json');
  const found = mochaFile(
    folder,
    'lib/cli/collect-files.js',
  )({ ignore, extension, recursive, sort, file: [placeholder, ...file], spec: spec.length > 0 ? spec : ['test'] });
  return [...new Set((Array.isArray(found) ? found : found.files).slice(1).map(withEnding))];
}

/** A name in `--require` is a file if there is one, and otherwise a package. */
export function findRequires({ require: names = [] }: Options): string[] {
  const isFile = (name: string): boolean => name.startsWith('.') || fs.existsSync(name) || fs.existsSync(`${name}.js`);
  return names.map((name) => (isFile(name) ? withEnding(path.resolve(name)) : name));
}

function withEnding(file: string): string {
  try {
    return createRequire(file).resolve(file);
  } catch {
    // Only a compiler that has yet to be registered knows these.
    return [`${file}.ts`, path.join(file, 'index.ts')].find((candidate) => fs.existsSync(candidate)) ?? file;
  }
}
