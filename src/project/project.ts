import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../domain/errors.js';
import type { Build } from './build.js';
import type { Manifest } from './packages.js';
import { ancestorsOf } from './paths.js';

/** How the project's own `test` script starts its runner. */
export interface Invocation {
  /** The name of the runner's adapter. */
  name: string;
  args: string[];
  nodeArgs: string[];
  env: Record<string, string>;
  /** The folder that the script has changed to. */
  cwd?: string;
  /** They run in order, and `env` is set after them. */
  envLoaders?: EnvLoader[];
  /** The script asks for watch mode, which `args` leave out. */
  isWatching?: boolean;
  /** `args` are not the script's: they name the config that was given to tdd. */
  isConfigGiven?: boolean;
  /** The script's later calls of a runner, which are not followed. */
  otherRuns?: string[];
  /** The script, where it leads to no runner that we can see, and a config file or a dependency chose this one. */
  unreadScript?: string;
  /** Set where the tests run on what the compiler writes. */
  build?: Build;
}

/** A command such as `dotenv -e .env.test --`, with the variables that the script sets before it. */
export interface EnvLoader {
  command: string[];
  env: Record<string, string>;
}

export interface Project {
  /** The real path of the folder with package.json. Every other path is relative to it and uses `/`. */
  root: string;
  manifest: Manifest;
  /** Missing when the tests run on a runner that has no adapter. */
  runner: Invocation | undefined;
  /** Every file that git does not ignore, sorted. */
  files: string[];
}

export function nearestRoot(cwd: string): string | undefined {
  return ancestorsOf(fs.realpathSync(cwd)).find((folder) => fs.existsSync(path.join(folder, 'package.json')));
}

export function findRoot(cwd: string): string {
  const root = nearestRoot(cwd);
  if (!root) throw new InputError(`There is no package.json in ${cwd} or above it. Run tdd inside your project.`);
  return root;
}
