import type { Invocation } from '../../project/project.js';
import type { RunnerAdapter } from './adapter.js';
import { jest } from './jest/adapter.js';
import { vitest } from './vitest/adapter.js';

/** Where a project shows signs of several runners, the first in this list wins. */
export const ADAPTERS: RunnerAdapter[] = [vitest, jest];

export function adapterOf({ name }: Pick<Invocation, 'name'>): RunnerAdapter {
  const adapter = ADAPTERS.find((candidate) => candidate.name === name);
  if (!adapter) throw new Error(`There is no adapter for the runner ${name}.`);
  return adapter;
}
