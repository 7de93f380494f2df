// A Stryker plugin that passes progress on to the CLI.
import type { StrykerMessage } from './stryker-process.js';

class ProgressReporter {
  private total = 0;
  private done = 0;

  onMutationTestingPlanReady({ mutantPlans }: { mutantPlans: unknown[] }): void {
    this.total = mutantPlans.length;
  }

  onMutantTested(): void {
    process.send?.({ done: ++this.done, total: this.total } satisfies StrykerMessage);
  }
}

export const strykerPlugins = [{ kind: 'Reporter', name: 'tdd-progress', injectableClass: ProgressReporter }];
