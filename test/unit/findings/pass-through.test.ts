import { expect, it } from 'vitest';
import { onlyForwards } from '../../../src/findings/pass-through.js';
import { findDoubleSites } from '../../../src/syntax/double-sites.js';
import { parseCode } from '../../../src/syntax/tree.js';

const spy = (code: string) => `jest.spyOn(utils, 'read').mockImplementation(${code});`;

it.each([
  [spy(`(a, b) => jest.requireActual('./utils').read(a, b)`), true],
  [spy(`(...all) => { const real = jest.requireActual('./utils'); return real.read(...all); }`), true],
  [`const real = await vi.importActual('./utils'); const read = vi.fn(real.read);`, true],
  [spy(`(a, b) => jest.requireActual('./utils').read(a)`), false],
  [spy(`(a) => jest.requireActual('./utils').other(a)`), false],
  [spy(`(a) => { if (a) return 1; return jest.requireActual('./utils').read(a); }`), false],
  [spy(`(a) => jest.requireActual('node:fs').read(a)`), false],
  [spy(`(a) => fake.read(a)`), false],
])('tells whether `%s` only forwards', (code, forwards) => {
  const ast = parseCode('a.test.ts', code);
  const [site] = findDoubleSites('a.test.ts', ast);
  expect(onlyForwards(site, 'read', ast)).toBe(forwards);
});
