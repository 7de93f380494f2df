import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { writeFixes } from '../src/fix/apply.js';
import { applySplices, insertion, type Splice } from '../src/edit/splices.js';
import { CLI, JEST, projectWith, VITEST } from './support/project.js';
import { audit } from './support/report.js';

const BYTE_ORDER_MARK = '\ufeff';

const PAY = `export function pay(charge: (cents: number) => void, price: number, tip: number) {
  charge(price + tip);
  return 'paid';
}
`;

const payTest = (...added: string[]) => [
  "import { expect, it, vi } from 'vitest';",
  "import { pay } from './pay.js';",
  '',
  "it('pays', () => {",
  '  const charge = vi.fn();',
  "  expect(pay(charge, 20, 3)).toBe('paid'); // the café's price",
  ...added,
  '});',
  '',
];

const ASSERTION = '  expect(charge).toHaveBeenCalledWith(23);';

describe('audit --fix', () => {
  it('adds the missing assertion, and keeps the byte order mark, line ends and comments', async () => {
    const fromWindows = (lines: string[]) => BYTE_ORDER_MARK + lines.join('\r\n');
    const project = projectWith({ ...VITEST, 'src/pay.ts': PAY, 'src/pay.test.ts': fromWindows(payTest()) });

    const { statusOf, report, exitCode } = await audit(project, '--fix');

    expect(project.read('src/pay.test.ts')).toBe(fromWindows(payTest(ASSERTION)));
    expect(project.read('src/pay.ts')).toBe(PAY);
    expect(statusOf('price + tip -> price - tip')).toBe('Killed');
    expect(report.findings).toEqual([]);
    expect(exitCode).toBe(0);
    const suite = await project.tool('vitest', 'run');
    expect(suite.exitCode, suite.all).toBe(0);
  });

  it('prints a diff and changes nothing with --dry-run', async () => {
    const before = payTest().join('\n');
    const project = projectWith({ ...VITEST, 'src/pay.ts': PAY, 'src/pay.test.ts': before });

    const { stdout, stderr, exitCode } = await project.tdd('audit', '--mutants', '--fix', '--dry-run');

    expect(
      stdout.split('\n').filter((line) => /^[+-]/.test(line)),
      stderr,
    ).toEqual(['--- a/src/pay.test.ts', '+++ b/src/pay.test.ts', `+${ASSERTION}`]);
    expect(stderr).toContain('These repairs would kill 2 of 2 hidden mutants');
    expect(project.read('src/pay.test.ts')).toBe(before);
    expect(project.read('src/pay.ts')).toBe(PAY);
    expect(exitCode).toBe(0);
  });

  it('drops a mock of pure code and adds a test for the missing answer, under Jest', async () => {
    const project = projectWith({
      ...JEST,
      'src/tax.ts': 'export function taxOn(cents: number): number { return cents / 5; }',
      'src/shop.ts': `import { taxOn } from './tax';
export const total = (cents: number) => cents + taxOn(cents);
export function sign(door: { isOpen(): boolean }) {
  return door.isOpen() ? 'open' : 'closed';
}`,
      'src/shop.test.ts': `import { sign, total } from './shop';

jest.mock('./tax', () => ({ taxOn: () => 20 }));

it('adds tax', () => {
  expect(total(100)).toBe(120);
});

it('shows the sign', () => {
  const door = { isOpen: jest.fn(() => true) };
  expect(sign(door)).toBe('open');
});
`,
    });

    const { statusOf, stderr } = await audit(project, '--fix');

    const repaired = project.read('src/shop.test.ts');
    expect(repaired, stderr).not.toContain('jest.mock(');
    expect(repaired).toContain("expect(sign(door)).toBe('open');");
    expect(repaired, stderr).toMatch(/\.mockReturnValueOnce\(false\);\s+expect\(sign\(door\)\)\.toBe\('closed'\);/);
    expect(statusOf('cents / 5 -> cents * 5')).toBe('Killed');
    expect(statusOf("'closed' -> ")).toBe('Killed');
  });

  it('never writes a secret from the environment into an assertion', async () => {
    const secret = 'not-a-real-token-4711';
    const project = projectWith({
      ...VITEST,
      'src/pay.ts': `export function pay(charge: (header: string, cents: number) => void, price: number, tip: number) {
  charge(\`Bearer \${process.env.SHOP_TOKEN}\`, price + tip);
  return 'paid';
}`,
      'src/pay.test.ts': payTest().join('\n'),
    });

    const { all } = await project.run(process.execPath, [CLI, 'audit', '--mutants', '--fix'], { SHOP_TOKEN: secret });

    expect(project.read('src/pay.test.ts'), all).toContain('toHaveBeenCalledWith(expect.any(String), 23)');
    expect(project.read('src/pay.test.ts')).not.toContain(secret);
    expect(all).not.toContain(secret);
  });
});

describe('writeFixes', () => {
  it('skips a file that was changed or deleted meanwhile, and writes the others', () => {
    const project = projectWith({ 'edited.ts': 'edited meanwhile', 'same.ts': 'audited' });
    const files = ['edited.ts', 'deleted.ts', 'same.ts'].map((path) => ({
      path,
      before: 'audited',
      after: 'repaired',
    }));

    expect(writeFixes(project.root, { repairs: [], files })).toEqual(['edited.ts', 'deleted.ts']);

    expect(project.read('edited.ts')).toBe('edited meanwhile');
    expect(project.has('deleted.ts')).toBe(false);
    expect(project.read('same.ts')).toBe('repaired');
  });
});

describe('applySplices', () => {
  it('changes the spans and nothing else, in any order and however often a splice is given', () => {
    const piece = fc.record({ kept: fc.string({ minLength: 1 }), old: fc.string(), text: fc.string() });
    const cases = fc.tuple(fc.array(piece), fc.string()).chain(([pieces, tail]) => {
      let [before, after] = ['', ''];
      const splices = pieces.map(({ kept, old, text }): Splice => {
        before += kept + old;
        after += kept + text;
        return { start: before.length - old.length, end: before.length, text };
      });
      const given = fc
        .subarray(splices)
        .chain((again) => fc.shuffledSubarray([...splices, ...again], { minLength: splices.length + again.length }));
      return fc.record({ before: fc.constant(before + tail), after: fc.constant(after + tail), given });
    });

    fc.assert(
      fc.property(cases, ({ before, after, given }) => {
        expect(applySplices(before, given)).toBe(after);
      }),
      { seed: 1 },
    );
  });

  it('refuses splices that overlap, but not those that touch', () => {
    const first = { start: 1, end: 3, text: 'X' };
    expect(applySplices('abcde', [first, { start: 2, end: 4, text: 'Y' }])).toBeUndefined();
    expect(applySplices('abcde', [first, insertion(2, 'Y')])).toBeUndefined();
    expect(applySplices('abcde', [first, { start: 3, end: 4, text: 'Y' }])).toBe('aXYe');
  });
});
