import { execaNode } from 'execa';
import { expect, it } from 'vitest';
import { folderWith } from './support/folder.js';

const TIMERS = new URL('../dist/runtime/timers.js', import.meta.url).href;

it("tracks timers where the page's AbortSignal has no timeout", async () => {
  // It patches the timers for good, so it gets a process of its own.
  const { root } = folderWith({
    'worker.mjs': `import { settleTimers, trackTimers } from '${TIMERS}';
      globalThis.AbortSignal = class {};
      trackTimers();
      setTimeout(() => console.log('left over'), 2000);
      await settleTimers();
      console.log(typeof AbortSignal.timeout);`,
  });
  expect((await execaNode('worker.mjs', { cwd: root })).stdout).toBe('undefined');
});
