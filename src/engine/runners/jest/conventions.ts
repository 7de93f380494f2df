import { findPackage } from '../../../project/packages.js';
import type { RunnerAdapter } from '../adapter.js';

export const conventions: RunnerAdapter['conventions'] = ({ root }, { nodeArgs, env }, subject) => {
  const nodeFlags = [...nodeArgs, env['NODE_OPTIONS'], process.env['NODE_OPTIONS']].join();
  if (nodeFlags.includes('vm-modules')) return { hasGlobals: false, modules: 'esm-unhoisted' };
  if (!subject.isTypeScript) return { hasGlobals: true, modules: subject.hasModuleSyntax ? 'esm' : 'commonjs' };
  const hasTypes =
    findPackage(root, '@types/jest') !== undefined && (subject.types?.some((name) => /(^|\/)jest$/.test(name)) ?? true);
  return { hasGlobals: hasTypes, modules: 'esm' };
};
