// Runs as a process of its own, in the snapshot: Stryker's core takes over the working directory and the signals.
import { Stryker } from '@stryker-mutator/core';
import { messageOf } from '../../domain/errors.js';
import { killTree } from '../runners/kill-tree.js';

export type StrykerMessage = { done: number; total: number } | { error: string };

process.on('disconnect', () => killTree(process.pid));

try {
  await new Stryker(JSON.parse(process.argv[2] ?? '') as object).runMutationTest();
  process.exit(0);
} catch (error) {
  process.send?.({ error: messageOf(error) } satisfies StrykerMessage, () => process.exit(1));
}
