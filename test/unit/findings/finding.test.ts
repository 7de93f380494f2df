import { expect, it } from 'vitest';
import { bestBlames, groupBlames, worstFirst } from '../../../src/domain/finding.js';

const double = (id: string, more = {}) => ({ id, name: id, file: 'b.test.ts', line: 5, ...more });
const blame = (mutantId: string, more = {}) => ({
  ...{ kind: 'pinned', confidence: 'proven', quiet: false, double: double('a') },
  evidence: { mutantId, message: `of ${mutantId}`, advice: `for ${mutantId}` },
  ...more,
});

it.each([
  ['proof over a worse kind', { kind: 'pinned' }, { kind: 'swallowed', confidence: 'likely' }],
  ['a double that matters over a logger', { kind: 'pinned' }, { kind: 'swallowed', quiet: true }],
  ['swallowed over replaced', { kind: 'swallowed' }, { kind: 'replaced' }],
  ['replaced over pinned', { kind: 'replaced' }, { kind: 'pinned' }],
])('explains a mutant by %s', (_, better, worse) => {
  expect(bestBlames([blame('1', worse), blame('1', better), blame('2')])).toEqual(
    expect.arrayContaining([blame('1', better), blame('2')]),
  );
  expect(bestBlames([blame('1', better), blame('1', worse)])).toEqual([blame('1', better)]);
});

it('makes one finding of a double and a kind, from its proven mutants in their order', () => {
  const blames = [blame('10', { quiet: true }), blame('9'), blame('1', { confidence: 'likely' })];
  const others = [
    blame('2', { kind: 'replaced' }),
    blame('3', { double: double('b'), confidence: 'likely', quiet: true }),
  ];
  expect(groupBlames([...blames, ...others])).toMatchObject([
    {
      ...{ kind: 'pinned', confidence: 'proven', quiet: false, double: double('a'), mutantIds: ['9', '10'] },
      ...{ message: 'of 9', advice: 'for 9', evidence: [blames[1].evidence, blames[0].evidence] },
    },
    { kind: 'replaced', mutantIds: ['2'] },
    { confidence: 'likely', quiet: true, mutantIds: ['3'] },
  ]);
});

it('lists the worst finding first, in an order that does not depend on the input', () => {
  const findings = [
    { mutantIds: ['1', '2'], double: double('z', { file: 'z.test.ts' }) },
    { double: double('z', { file: 'a.test.ts', line: 9 }) },
    { double: double('z', { line: 1 }) },
    { double: double('a') },
    { double: double('b') },
    { kind: 'replaced', mutantIds: ['1', '2', '3'] },
    { kind: 'lying' },
    { kind: 'pinned' },
    { confidence: 'likely' },
    { kind: 'rule', confidence: 'likely', severity: 'error' },
    { severity: 'warn' },
    { quiet: true },
  ].map((more) => ({
    kind: 'swallowed',
    confidence: 'proven',
    quiet: false,
    mutantIds: ['1'],
    double: double('a'),
    ...more,
  }));
  expect(worstFirst(findings.toReversed())).toEqual(findings);
});
