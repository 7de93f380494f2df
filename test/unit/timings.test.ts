import { expect, it } from 'vitest';
import { recordTimings, timed } from '../../src/domain/timings.js';
import { formatTimings } from '../../src/report/timings.js';

it('indents a part under those that span it, and not under one that it outlasts', () => {
  const timings = [
    { title: 'Seams', start: 1500, end: 2000 },
    { title: 'Mutants', start: 1000, end: 2000 },
    { title: 'Types', start: 1800, end: 2500 },
  ];
  expect(formatTimings(timings, 3000).split('\n').slice(2, -1)).toEqual([
    '   0.00 s   3.00 s  In all',
    '   1.00 s   1.00 s    Mutants',
    '   1.50 s   0.50 s      Seams',
    '   1.80 s   0.70 s    Types',
  ]);
});

it('records a part that fails', async () => {
  const timings = recordTimings();
  await expect(timed('Starting', () => Promise.reject(new Error('no runner')))).rejects.toThrow('no runner');
  expect(timings.map(({ title }) => title)).toEqual(['Starting']);
});
