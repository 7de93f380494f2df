import type { RunnerAdapter } from '../adapter.js';

export const conventions: RunnerAdapter['conventions'] = (_, __, { isTypeScript, hasOtherTests, types }) => {
  const hasTypes = !isTypeScript || types?.includes('vitest/globals') === true;
  // Globals are off by default, so only tests that already do without the import show that they are on.
  return { hasGlobals: hasOtherTests && hasTypes, modules: 'esm' };
};
