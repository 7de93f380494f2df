import path from 'node:path';
import { createRequire } from 'node:module';
import type { UnmutatedFile } from '../../domain/unmutated.js';
import { findPackage } from '../../project/packages.js';

/** Stryker parses Svelte with the compiler that it finds beside itself, and an install of ours may lie outside the project. */
export function componentsBeyondStryker(files: string[]): UnmutatedFile[] {
  const components = files.filter((file) => file.endsWith('.svelte'));
  if (components.length === 0) return [];
  const instrumenter = createRequire(import.meta.url).resolve('@stryker-mutator/instrumenter/package.json');
  if (findPackage(path.dirname(instrumenter), 'svelte')) return [];
  const detail = "Stryker's engine does not find svelte. Install tdd-audit in the project, beside it.";
  return components.map((file) => ({ file, reason: 'component', detail }));
}
