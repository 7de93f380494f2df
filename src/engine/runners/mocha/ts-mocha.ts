import type { RunnerAdapter } from '../adapter.js';
import { withoutOptions } from '../without-options.js';

const PROJECT = /^(-p|--project)$/;

/** ts-mocha starts Mocha with its own module required, and hands that its options as variables. */
export const readCommand: RunnerAdapter['readCommand'] = ([word = '', ...args]) => {
  if (!/(^|\/)ts-mocha$/.test(word)) return undefined;
  const tsconfig = args.find((_, index) => PROJECT.test(args[index - 1] ?? ''));
  return {
    args: ['--require', 'ts-mocha', ...withoutOptions(args, /^(paths|type-check)$/, /^(p|project)$/)],
    env: {
      // Older versions read only the second.
      ...(tsconfig && { TS_NODE_PROJECT: tsconfig, _TS_PROJECT_PATH__: tsconfig }),
      ...(args.includes('--paths') && { TS_CONFIG_PATHS: 'true' }),
    },
  };
};
