import { readCompilerOptions } from '../../../project/tsconfig.js';
import type { RunnerAdapter } from '../adapter.js';

export const conventions: RunnerAdapter['conventions'] = ({ root }, _, { isTypeScript, hasOtherTests }) => {
  const hasTypes = !isTypeScript || readCompilerOptions(root).types?.includes('vitest/globals') === true;
  // Globals are off by default, so only tests that already do without the import show that they are on.
  return { hasGlobals: hasOtherTests && hasTypes, modules: 'esm' };
};
