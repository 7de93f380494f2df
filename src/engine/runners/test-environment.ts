import path from 'node:path';
import { withoutGitVariables } from '../../project/git.js';
import { ADAPTERS } from './adapters.js';

/** What `npm test` would give the tests, without what points them at the real project or at a runner around us. */
export function testEnvironment(root: string): NodeJS.ProcessEnv {
  const inherited = Object.entries(withoutGitVariables(process.env)).filter(
    ([name]) => !ADAPTERS.some(({ ownVariables }) => ownVariables.test(name)),
  );
  const pathName = Object.keys(process.env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  const binaries = [path.join(root, 'node_modules', '.bin'), process.env[pathName]].join(path.delimiter);
  return { ...Object.fromEntries(inherited), [pathName]: binaries, PWD: root, INIT_CWD: root };
}
