import fs from 'node:fs';
import path from 'node:path';
import { withoutGitVariables } from '../../project/git.js';
import { readManifest, type Manifest } from '../../project/packages.js';
import { ancestorsOf } from '../../project/paths.js';
import { testScriptOf } from '../../project/test-script.js';
import { ADAPTERS } from './adapters.js';

/** What these hold depends on where the snapshot is. A script is read before that is known, so they stand for themselves. */
export const LATE_VARIABLES = { PWD: '${PWD}', INIT_CWD: '${PWD}', npm_config_local_prefix: '${PWD}', PATH: '${PATH}' };

/** They describe the script that started tdd, which may be another package's. */
const CALLERS_VARIABLE = /^npm_(package|lifecycle)_/;

/** What `npm test` would give the tests, without what points them at the real project or at a runner around us. */
export function testEnvironment(root: string, source = root): NodeJS.ProcessEnv {
  const inherited = Object.entries(withoutGitVariables(process.env)).filter(
    ([name]) => !CALLERS_VARIABLE.test(name) && !ADAPTERS.some(({ ownVariables }) => ownVariables.test(name)),
  );
  const binaries = ancestorsOf(root).map((folder) => path.join(folder, 'node_modules', '.bin'));
  return {
    npm_execpath: findNpm(),
    ...Object.fromEntries(inherited),
    ...packageVariables(readManifest(source)),
    npm_package_json: path.join(root, 'package.json'),
    npm_config_local_prefix: root,
    npm_node_execpath: process.execPath,
    NODE: process.execPath,
    [pathVariable()]: [...binaries, process.env[pathVariable()]].join(path.delimiter),
    PWD: root,
    INIT_CWD: root,
  };
}

/** The variables that npm makes from package.json for the test script. */
export function packageVariables(manifest: Manifest): Record<string, string> {
  const { name, version, config, engines, bin } = manifest;
  const { name: event = 'test', text: script } = testScriptOf(manifest) ?? {};
  return Object.fromEntries([
    ...flatten('npm_package', { name, version, config, engines, bin }),
    ...flatten('npm', { command: event === 'test' ? 'test' : 'run-script', lifecycle: { event, script } }),
  ]);
}

/** Windows spells it `Path`. */
export function pathVariable(): string {
  return Object.keys(process.env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
}

function flatten(name: string, value: unknown): [string, string][] {
  if (value === undefined) return [];
  if (value === null || value === false) return [[name, '']];
  if (typeof value !== 'object') return [[name, typeof value === 'string' ? value : JSON.stringify(value)]];
  return Object.entries(value).flatMap(([key, inner]) => flatten(`${name}_${key}`, inner));
}

function findNpm(): string | undefined {
  return ['../lib', '.']
    .map((folder) => path.join(path.dirname(process.execPath), folder, 'node_modules/npm/bin/npm-cli.js'))
    .find((file) => fs.existsSync(file));
}
