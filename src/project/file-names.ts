// Apart from roles.ts, which loads parsers: the hook needs these even for a commit without code.
import path from 'node:path';
import { isComponent } from '../domain/components.js';

export const CODE_FILE = /\.[cm]?[jt]sx?$/;
export const TEST_FILE = /(^|[/._-])(test|spec)\.[cm]?[jt]sx?$|(^|\/)__tests__\//;

/** Whether it is a file of code, or a component with scripts. */
export function holdsCode(file: string): boolean {
  return CODE_FILE.test(file) || isComponent(file);
}

/** `cart.test.ts` is named after `cart.ts`. */
export function isNamedAfter(test: string, source: string): boolean {
  const stem = (file: string): string => path.posix.basename(file).replace(/([._-](test|spec))?\.\w+$/, '');
  return stem(test) === stem(source);
}
