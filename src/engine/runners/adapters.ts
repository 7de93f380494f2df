import type { Invocation } from '../../project/project.js';
import type { RunnerAdapter } from './adapter.js';
import { jest } from './jest/adapter.js';
import { mocha } from './mocha/adapter.js';
import { nodeTest } from './node-test/adapter.js';
import { vitest } from './vitest/adapter.js';

/** Where a project shows signs of several runners, the first in this list wins. */
export const ADAPTERS: RunnerAdapter[] = [vitest, jest, mocha, nodeTest];

/** The runners that have an adapter, for a message: "Vitest, Jest or Mocha". */
export function listRunners(conjunction: 'and' | 'or'): string {
  const titles = ADAPTERS.map(({ title }) => title);
  return `${titles.slice(0, -1).join(', ')} ${conjunction} ${titles.at(-1)}`;
}

export function adapterOf({ name }: Pick<Invocation, 'name'>): RunnerAdapter {
  const adapter = ADAPTERS.find((candidate) => candidate.name === name);
  if (!adapter) throw new Error(`There is no adapter for the runner ${name}.`);
  return adapter;
}

/** Why the warm workers cannot serve this version of the runner, if they cannot. */
export function whyVersionIsUnknown({ name, knownVersions }: RunnerAdapter, version: string): string | undefined {
  const { oldest, fromMinor = 0, newest } = knownVersions;
  const [major = 0, minor = 0] = version.split('.').map((part) => Number.parseInt(part));
  const isOutside = major < oldest || (major === oldest && minor < fromMinor) || major > newest;
  const first = fromMinor > 0 ? `${oldest}.${fromMinor}` : oldest;
  return isOutside ? `they know ${name} ${first} to ${newest}, not ${version}` : undefined;
}
