import { describe, expect, it } from 'vitest';
import { loadProject } from '../src/engine/load-project.js';
import { JEST_SOURCES, ON_JEST, ON_VITEST, SOURCES } from './support/marked-cases.js';
import { findsWhatIsMarked, checkStatically } from './support/marked.js';
import { fixture, JEST, projectWith, VITEST } from './support/project.js';

describe('on Vitest', () => {
  findsWhatIsMarked((tests) => loadProject(projectWith({ ...VITEST, ...SOURCES, ...tests }).root), ON_VITEST);
});

describe('on Jest', () => {
  findsWhatIsMarked((tests) => loadProject(projectWith({ ...JEST, ...JEST_SOURCES, ...tests }).root), ON_JEST);
});

it('finds the one lie in the shop', async () => {
  const { findings } = await checkStatically(loadProject(fixture('shop').root));
  expect(findings.filter(({ kind }) => kind === 'lying')).toMatchObject([
    { confidence: 'proven', quiet: false, double: { name: 'rateFor', file: 'test/price-tag.test.ts', line: 4 } },
  ]);
});
