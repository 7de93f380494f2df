import path from 'node:path';
import { findPackage } from '../../project/packages.js';
import { ancestorsOf } from '../../project/paths.js';

/**
 * pnpm starts a package's binary through a script that adds the hoisted packages to `NODE_PATH`, so tests may load
 * packages that the project does not declare. We start the runner without that script.
 */
export function withPnpmPath(env: NodeJS.ProcessEnv, cwd: string, runnerPackage: string): NodeJS.ProcessEnv {
  const runner = findPackage(cwd, runnerPackage);
  const store = runner && ancestorsOf(runner).find((folder) => path.basename(folder) === '.pnpm');
  if (!runner || !store) return env;
  const folders = [path.dirname(runner), path.join(store, 'node_modules'), env['NODE_PATH']];
  return { ...env, NODE_PATH: folders.filter(Boolean).join(path.delimiter) };
}
