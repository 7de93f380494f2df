import { findPackage } from '../../../project/packages.js';
import type { RunnerAdapter } from '../adapter.js';

export const conventions: RunnerAdapter['conventions'] = ({ root, manifest }, _, subject) => {
  const hasTypes = findPackage(root, '@types/mocha') !== undefined && (subject.types?.includes('mocha') ?? true);
  const isEsm = subject.isTypeScript || subject.hasModuleSyntax || manifest['type'] === 'module';
  return { hasGlobals: !subject.isTypeScript || hasTypes, modules: isEsm ? 'esm' : 'commonjs' };
};
