import { createRequire } from 'node:module';
import type * as Common from '@ts-morph/common';

/** Loads the compiler on first use, so that a project that needs no build does not pay for it. */
export function loadCompiler(): typeof Common {
  return createRequire(import.meta.url)('@ts-morph/common') as typeof Common;
}
