import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readCompilerOptions } from '../src/project/tsconfig.js';
import { JEST, projectWith, VITEST } from './support/project.js';
import { audit } from './support/report.js';

const BOM = '\uFEFF';
const UNUSUAL_NAME = 'café 支払い';

const SOURCE = `export function pay(charge: (cents: number) => void, cents: number) {
  charge(cents + 1);
  return cents > 0 ? 'paid' : 'free';
}
`;

/** Each config changes the outcome, so one that was not read would show. */
function filesOf(runner: string, name: string): Record<string, string> {
  const mocks = runner === 'jest' ? 'jest' : 'vi';
  return {
    ...(runner === 'jest' ? JEST : VITEST),
    'tdd.config.json': JSON.stringify({ quiet: ['charge'] }),
    'stryker.config.json': JSON.stringify({ mutator: { excludedMutations: ['StringLiteral'] } }),
    [`src/${name}.ts`]: SOURCE,
    [`test/${name}.test.ts`]: `${runner === 'jest' ? '' : "import { expect, it, vi } from 'vitest';"}
      import { pay } from '../src/${name}';
      it('pays', () => {
        const charge = ${mocks}.fn();
        expect(pay(charge, 5)).toBe('paid');
      });
    `,
  };
}

/** As an editor on Windows saves a file, with comments and trailing commas in the configs that allow them. */
function untidy(file: string, text: string) {
  // The runners refuse anything but plain JSON here.
  if (file === 'package.json') return text;
  const typed = file.endsWith('.json') ? `// Settings\n${text.replace(/[\]}]/g, ', /* more */\n$&')}` : text;
  return BOM + typed.replaceAll('\n', '\r\n');
}

async function outcomeOf(files: Record<string, string>) {
  const { mutants, report, exitCode } = await audit(projectWith(files), '--concurrency', '1');
  return {
    exitCode,
    verdicts: mutants.map(({ label, status }) => `${label} ${status}`),
    // A double's id is a digest of its place, the file's name included.
    findings: report.findings.map((finding) => ({ ...finding, double: { ...finding.double, id: undefined } })),
    notices: report.tdd.notices,
  };
}

describe.each(['vitest', 'jest'])('on %s', (runner) => {
  it('a BOM, CRLF, names beyond ASCII and comments in configs change no verdict and no finding', async () => {
    const clean = await outcomeOf(filesOf(runner, 'checkout'));
    expect(clean.findings).toMatchObject([{ kind: 'swallowed', confidence: 'proven', quiet: true }]);
    expect(clean.verdicts).toContain('src/checkout.ts:2:10 cents + 1 -> cents - 1 Survived');
    expect(clean.verdicts).toContain(`src/checkout.ts:3:22 'paid' -> "" Ignored`);

    const files = Object.entries(filesOf(runner, UNUSUAL_NAME)).map(([file, text]) => [file, untidy(file, text)]);
    const outcome = await outcomeOf(Object.fromEntries(files));
    expect(outcome).toEqual(JSON.parse(JSON.stringify(clean).replaceAll('checkout', UNUSUAL_NAME)));
  });
});

it('reads a tsconfig, and one that it extends, in the UTF-16 that PowerShell writes', () => {
  const { root } = projectWith({});
  const save = (file: string, config: object) =>
    fs.writeFileSync(`${root}/${file}`, BOM + JSON.stringify(config), 'utf16le');
  save('tsconfig.json', { extends: './base.json' });
  save('base.json', { compilerOptions: { paths: { '@/*': ['./src/*'] } } });
  expect(readCompilerOptions(root).paths).toEqual({ '@/*': ['./src/*'] });
});
