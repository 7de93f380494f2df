import type { FakeWriter } from '../fakes/fake-writer.js';
import type { Habits } from '../habits.js';
import type { Style } from '../style.js';
import type { ModuleName, Swap } from '../swaps/swap.js';
import type { Templates } from '../templates/templates.js';

/** Where a test file goes, and how the project writes one. */
export interface Destination {
  path: string;
  supportPath: string;
  style: Style;
  /** The built-in ones if missing. */
  templates?: Templates;
  /** Those of the support file if missing. */
  fakes?: FakeWriter;
  habits?: Pick<Habits, 'keyword' | 'imports'>;
  /** The runner's module mocks if missing. */
  swap?: Swap;
}

export function swapOf({ swap, style }: Destination): Swap {
  return swap ?? { by: 'runner', isLate: style.modules === 'esm-unhoisted' };
}

export function specifierFor({ from, isPackage }: ModuleName, { style, path }: Destination): string {
  return isPackage ? from : style.specifierOf(from, path);
}
