import fs from 'node:fs';
import path from 'node:path';
import { CannotRunError, InputError } from '../../domain/errors.js';
import { dependsOn, findPackage, readManifest, type Manifest } from '../../project/packages.js';
import { isInside, relativePath } from '../../project/paths.js';
import { findInvocation, type RunnerName } from './test-script.js';
import type { Invocation } from '../../project/project.js';

/** The project's own Vitest or Jest, and how to start it. */
export interface Runner extends Invocation {
  version: string;
  /** Where the package is installed. */
  folder: string;
}

const CONFIG_FILE: Record<RunnerName, RegExp> = {
  vitest: /^vitest\.(config|workspace)\./,
  jest: /^jest\.config\./,
};
const OTHER_RUNNER = /\b(mocha|ava|tap|uvu|jasmine|karma|(react-scripts|craco|ng|bun|deno) test)\b|\s--test\b/;

/** Says which runner the project uses, or nothing when it is neither Vitest nor Jest. */
export function chooseRunner(root: string, manifest: Manifest, config?: string): Invocation | undefined {
  const scripted = findInvocation(manifest.scripts ?? {});
  const namedByConfig = /vite|jest/.exec(path.basename(config ?? ''))?.[0].replace('vite', 'vitest');
  if (!scripted && !config && OTHER_RUNNER.test(manifest.scripts?.['test'] ?? '')) return undefined;

  const name = (namedByConfig as RunnerName | undefined) ?? scripted?.name ?? guessRunner(root, manifest);
  if (!name) return undefined;
  const invocation = scripted?.name === name ? scripted : { name, args: [], nodeArgs: [], env: {} };
  return config ? { ...invocation, args: ['--config', configPath(root, config)] } : invocation;
}

export function locateRunner(root: string, invocation: Invocation): Runner {
  const folder = findPackage(root, invocation.name);
  if (!folder) {
    throw new CannotRunError(
      `This project uses ${invocation.name}, but it is not installed. Install the dependencies.`,
    );
  }
  return { ...invocation, folder, version: readManifest(folder).version ?? '0' };
}

function guessRunner(root: string, manifest: Manifest): RunnerName | undefined {
  const entries = fs.readdirSync(root);
  const names: RunnerName[] = ['vitest', 'jest'];
  const hasOwnCommand = !/no test specified|^$/.test(manifest.scripts?.['test'] ?? '');
  return (
    names.find((name) => entries.some((entry) => CONFIG_FILE[name].test(entry)) || name in manifest) ??
    names.find((name) => dependsOn(manifest, name)) ??
    (hasOwnCommand ? undefined : names.find((name) => findPackage(root, name)))
  );
}

function configPath(root: string, config: string): string {
  if (!fs.existsSync(config)) throw new InputError(`--config ${config}: no such file.`);
  const file = fs.realpathSync(config);
  if (!isInside(root, file)) throw new InputError(`--config ${config} is outside the project. Run tdd where it lies.`);
  return relativePath(root, file);
}
