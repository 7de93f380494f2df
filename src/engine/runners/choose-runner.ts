import fs from 'node:fs';
import path from 'node:path';
import { sortBy } from '../../domain/collections.js';
import { CannotRunError, InputError } from '../../domain/errors.js';
import { dependsOn, type Manifest } from '../../project/packages.js';
import { isInside, relativePath } from '../../project/paths.js';
import type { Invocation } from '../../project/project.js';
import { testScriptOf } from '../../project/test-script.js';
import type { Installation, RunnerAdapter } from './adapter.js';
import { adapterOf, ADAPTERS } from './adapters.js';
import { findInvocations } from '../test-script/invocations.js';
import { joinRuns } from '../test-script/join-runs.js';

/** The project's own copy of its runner, and how to start it. */
export type Runner = Invocation & Installation;

/** A test script that starts one of these, and no runner that we can follow, overrules configs and dependencies. */
const OTHER_RUNNER =
  /\b(mocha|ava|tap|uvu|jasmine|karma|(react-scripts|react-app-rewired|craco|ng|bun|deno) test)\b|\s--test\b/;

const INSTALLABLE = ADAPTERS.filter(({ isPartOfNode }) => !isPartOfNode);

/** Says which runner the project uses, or nothing when that runner has no adapter. */
export function chooseRunner(root: string, manifest: Manifest, config?: string): Invocation | undefined {
  // Beside a runner that a project has installed, Node's own is mostly there for a few build scripts.
  const runs = sortBy(findInvocations(root, manifest), (run) => adapterOf(run).isPartOfNode === true);
  const scripted = firstRun(joinRuns(runs));
  const script = testScriptOf(manifest)?.text;
  if (!scripted && !config && OTHER_RUNNER.test(script ?? '')) return undefined;

  const name = runnerNamedBy(config)?.name ?? scripted?.name ?? guessRunner(root, manifest)?.name;
  if (!name) return undefined;
  const unreadScript = config ? undefined : script;
  const invocation = scripted?.name === name ? scripted : { name, args: [], nodeArgs: [], env: {}, unreadScript };
  return config
    ? {
        ...invocation,
        args: ['--config', configPath(root, config)],
        isConfigGiven: true,
        cwd: undefined,
        otherRuns: undefined,
      }
    : invocation;
}

export function locateRunner(root: string, invocation: Invocation): Runner {
  const installation = adapterOf(invocation).locate(path.join(root, invocation.cwd ?? ''));
  if (!installation) {
    throw new CannotRunError(
      `This project uses ${invocation.name}, but it is not installed. Install the dependencies.`,
    );
  }
  return { ...invocation, ...installation };
}

function firstRun([first, ...later]: Invocation[]): Invocation | undefined {
  if (!first) return undefined;
  const describe = ({ name, args, cwd }: Invocation): string =>
    [...(cwd ? [`cd ${cwd} &&`] : []), name, ...args].join(' ');
  const otherRuns = [...new Set(later.map(describe))].filter((run) => run !== describe(first));
  return otherRuns.length > 0 ? { ...first, otherRuns } : first;
}

/** The runner that comes first in the name of a config file. */
function runnerNamedBy(config = ''): RunnerAdapter | undefined {
  const fileName = path.basename(config);
  const named = INSTALLABLE.filter(({ configHint }) => fileName.includes(configHint));
  return sortBy(named, ({ configHint }) => fileName.indexOf(configHint))[0];
}

function guessRunner(root: string, manifest: Manifest): RunnerAdapter | undefined {
  const entries = fs.readdirSync(root);
  const hasOwnCommand = testScriptOf(manifest) !== undefined;
  const candidates = INSTALLABLE.filter(({ isEmbeddable }) => !(isEmbeddable && hasOwnCommand));
  return (
    candidates.find(({ name, configFile }) => entries.some((entry) => configFile.test(entry)) || name in manifest) ??
    candidates.find(({ name }) => dependsOn(manifest, name)) ??
    (hasOwnCommand ? undefined : INSTALLABLE.find(({ locate }) => locate(root)))
  );
}

function configPath(root: string, config: string): string {
  if (!fs.existsSync(config)) throw new InputError(`--config ${config}: no such file.`);
  const file = fs.realpathSync(config);
  if (!isInside(root, file)) throw new InputError(`--config ${config} is outside the project. Run tdd where it lies.`);
  return relativePath(root, file);
}
