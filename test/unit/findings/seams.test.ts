import { beforeAll, expect, it } from 'vitest';
import { groupBlames } from '../../../src/domain/finding.js';
import { blameSwallowed } from '../../../src/findings/swallowed.js';
import { evidenceOf, TEST } from '../../support/evidence.js';

const SOURCE = `export function pay(bank, staff, due, options) {
  bank.send('x', { to: staff.iban, parts: [{ cents: staff.net }], due }, options);
  [staff].forEach((one) => bank.findOrFail(one));
}`;
let evidence;

beforeAll(async () => {
  evidence = await evidenceOf({
    'src/a.ts': SOURCE,
    [TEST]: `import { it, vi } from 'vitest';
      const bank = { send: vi.fn(), findOrFail: vi.fn() };
      it('first', () => {});`,
  });
});

function seam(mutatorName, original, replacement) {
  const start = SOURCE.lastIndexOf(original);
  return {
    id: String(start),
    file: 'src/a.ts',
    mutatorName,
    start,
    end: start + original.length,
    original,
    replacement,
  };
}

const WRONG = seam('WrongArgument', 'staff.net', 'staff.gross');
const NO_DUE = seam('MissingArgument', 'due', '...{}');
const send = (cents, due?, ...rest) => ({ to: 'bank.send', args: ['x', { parts: [{ cents }], due }, ...rest] });

function blame(mutant, before, after = before, otherCleanRun = before) {
  const file = evidence.cleanRun(before);
  file.expected.widen(otherCleanRun.map(evidence.call));
  const differences = file
    .differencesIn({ calls: after.map(evidence.call) })
    .map((difference) => ({ file, difference }));
  return blameSwallowed(mutant, { differences }, { ...evidence.context, ...evidence.observations([file]) });
}

it('names each mistake', () => {
  const blames = [
    blame(WRONG, [send(1)], [send(2)]),
    blame(seam('WrongArgument', 'due', 'due: paid'), [send(1, 5)], [send(1, 6)]),
    blame(NO_DUE, [send(1, 'May')], [send(1)]),
    blame(seam('DroppedCall', 'bank.findOrFail(one)', 'undefined'), [{ to: 'bank.findOrFail', args: [1] }], []),
  ];
  expect(blames.map(({ quiet }) => quiet)).toEqual([false, false, false, false]);
  expect(blames.map((found) => found.evidence.message.replace(', and "first" still passed.', ''))).toEqual([
    'With staff.gross in place of staff.net, the mock got { parts: [{ cents: 2 }] } instead of { parts: [{ cents: 1 }] } as argument 2',
    'With paid in place of due, the mock got { due: 6 } instead of { due: 5 } as argument 2',
    "With due left out, the mock did not get 'May'",
    'With this call removed, the mock was never called',
  ]);
});

it('says why no assertion can see a mutant, and stays quiet', () => {
  const blames = [
    blame(WRONG, [send(100), { ...send(100), test: 1 }]),
    blame(WRONG, [send(100), { ...send(7), test: 1 }]),
    blame(WRONG, [send(1)], [send(2)], [send(3)]),
    blame(NO_DUE, [send(1)]),
  ];
  expect(blames.map((found) => [found.quiet, found.evidence.advice])).toEqual([
    [true, 'Both are 100 in every test: make them differ.'],
    [true, 'Both are equal in every test: make them differ.'],
    [true, 'No assertion is advised: the calls vary, or hold values that cannot be compared.'],
    [true, 'It is undefined in every test: give it a value in one.'],
  ]);
});

it('advises no assertion on a value that the test never set', () => {
  expect(blame(WRONG, [send(undefined)], [send(2)]).evidence.advice).toBe(
    'Give staff.net a value in that test, and assert that it is sent.',
  );
});

it('keeps equal namesakes from becoming plain gaps beside a loud mutant', () => {
  const findings = groupBlames([blame(NO_DUE, [send(1, 'May')], [send(1)]), blame(WRONG, [send(100)])]);
  expect(findings.map(({ quiet, mutantIds }) => [quiet, mutantIds])).toEqual([
    [false, [NO_DUE.id]],
    [true, [WRONG.id]],
  ]);
});

it('is quiet about left-out options that are empty or only tune', () => {
  const isQuiet = (options) =>
    blame(seam('MissingArgument', 'options', '...[]'), [send(1, 2, options)], [send(1, 2)]).quiet;
  expect([{}, { timeoutMs: 5 }, { timeoutMs: 5, payer: 'Ann' }].map(isQuiet)).toEqual([true, true, false]);
});
