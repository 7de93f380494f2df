import { expect, it, onTestFinished, vi } from 'vitest';
import { mayReadFiles, variablesNamedIn } from '../../../src/engine/cache/outside-inputs.js';
import type { MutatedProject } from '../../../src/engine/mutated-project.js';
import type { CleanFile } from '../../../src/engine/schedule/clean-file.js';
import { mayBeFlaky } from '../../../src/engine/schedule/flakiness.js';

it.each([
  ['a.ts', 'globalThis.Math.random();', true],
  ['a.ts', "import { randomInt as roll } from 'node:crypto';", true],
  ['a.ts', 'faker.person.firstName();', true],
  ['a.test.ts', 'Date.now();', true],
  ['a.test.ts', 'process.hrtime.bigint();', true],
  ['a.ts', 'Date.now();', false],
  ['a.ts', 'Math.max(random, 1); // Not Math.random()', false],
])('tells whether a test may be flaky when %s holds %s', (file, text, expected) => {
  const mutated = { texts: new Map([[file, text]]), reachOf: () => new Set(['a.ts']) } as unknown as MutatedProject;
  expect(mayBeFlaky(mutated, { file: { path: 'a.test.ts' }, doesIo: false } as CleanFile)).toBe(expected);
});

it.each([
  ["import fs from 'node:fs/promises';", true],
  ["const { readJson } = require('fs-extra');", true],
  ["process.getBuiltinModule('fs');", true],
  ["import.meta.glob('./*.json');", true],
  ["import { offsets } from './offsets.js';", false],
])('tells whether %s may read files', (code, expected) => {
  expect(mayReadFiles('a.ts', code)).toBe(expected);
});

it('finds the variables that code names, as whole words', () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  for (const name of ['SHOP_KEY', 'SHOP_URL', 'SHOP']) vi.stubEnv(name, '1');
  const named = variablesNamedIn(['process.env.SHOP_KEY', "exec('curl $SHOP_URL $SHOP_UNSET')"]);
  expect(named.sort()).toEqual(['SHOP_KEY', 'SHOP_URL']);
});
