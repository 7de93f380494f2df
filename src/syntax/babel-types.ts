import { createRequire } from 'node:module';
import type * as Types from '@babel/types';

/** Babel's builders and guards. Importing them as an ES module makes Node scan megabytes for export names first. */
export const t = createRequire(import.meta.url)('@babel/types') as typeof Types;
