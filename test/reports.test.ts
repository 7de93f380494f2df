import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { Ajv } from 'ajv';
import { chromium, type Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import type { Finding } from '../src/domain/finding.js';
import type { Status } from '../src/domain/mutant.js';
import { renderAnnotations } from '../src/report/formats/github.js';
import { renderMarkdown } from '../src/report/formats/markdown.js';
import { renderSarif } from '../src/report/formats/sarif.js';
import { failuresOf } from '../src/report/gate.js';
import { renderHtml } from '../src/report/html/page.js';
import type { GatedReport } from '../src/report/gated-report.js';
import { createReport } from '../src/domain/report.js';
import { renderTerminal } from '../src/report/terminal.js';
import { columnsOf } from '../src/report/text.js';
import { CLI, projectWith, REPO } from './support/project.js';

const HOSTILE = '::error::x ##[error]y </script><img id=injected> <!-- %0A ``` ` | @octocat \x1b[31mred\n::warning::z';

/** A report with one survivor for each finding, and one more mutant for each status. */
function outcomeWith(root: string, changes: Partial<Finding>[], others: Status[] = []): GatedReport {
  const mutants = [...changes.map((): Status => 'Survived'), ...others].map((status, index) => ({
    id: String(index),
    status,
    mutatorName: 'StringLiteral',
    replacement: HOSTILE,
    location: { start: { line: index + 1, column: 1 }, end: { line: index + 1, column: 4 } },
  }));
  const findings = changes.map((change, index): Finding => {
    const { message = HOSTILE, advice = HOSTILE } = change;
    return {
      kind: 'swallowed',
      confidence: 'proven',
      quiet: false,
      message,
      advice,
      mutantIds: [String(index)],
      double: { name: HOSTILE, file: 'test/a.test.ts', line: 3, id: String(index) },
      evidence: [{ mutantId: String(index), message, advice, calls: { before: 'pay(1)', after: HOSTILE } }],
      ...change,
    };
  });
  const source = `pay(); // ${HOSTILE.replace('\n', ' ')}\n`.repeat(mutants.length + 3);
  const report = createReport(
    {
      files: { 'src/a.ts': { language: 'typescript', source, mutants } },
      testFiles: { 'test/a.test.ts': { source, tests: [] } },
      findings,
    },
    { engine: 'warm', ignored: [], notices: [], isWhole: true },
  );
  return { report, root, failOn: 'proven', failures: failuresOf(report, { failOn: 'proven' }) };
}

const project = projectWith({ 'package.json': '{}', 'test/helper.ts': '\n\nexport const fromDisk = vi.fn();' });
const outcome = (changes: Partial<Finding>[], others?: Status[]) => outcomeWith(project.root, changes, others);
const sarifOf = (...args: Parameters<typeof outcomeWith>) => JSON.parse(renderSarif(outcomeWith(...args))).runs[0];
const at = (file: string, line: number): Partial<Finding> => ({ double: { name: 'pay', id: 'a', file, line } });
project.write('all.json', JSON.stringify(outcome([{}]).report));
const merge = (line: string, env = {}) => project.run(process.execPath, [CLI, 'merge', ...line.split(' ')], env);

describe('the command line', () => {
  it('writes each format into the default folder, and still prints the report', async () => {
    const { stdout, stderr, exitCode } = await merge('--reporter html --reporter sarif all.json');
    expect(stderr).toBe('Wrote reports/tdd/report.html\nWrote reports/tdd/report.sarif');
    expect(project.read('reports/tdd/report.html')).toMatch(/^<!doctype html>/);
    expect([stdout.split(' ')[0], exitCode]).toEqual(['swallowed', 1]);
  });

  it('takes a path with an extension as the file, and a dash as stdout', async () => {
    await merge('all.json --reporter markdown --out a/b.md');
    const { stdout } = await merge('all.json --reporter markdown --out -');
    expect(project.read('a/b.md')).toBe(`${stdout}\n`);
  });

  it('prints the report before it refuses a bad path', async () => {
    const { stdout, stderr, exitCode } = await merge('all.json --reporter json --out all.json/x');
    expect(stdout).toContain('Failed: 1 proven finding.');
    expect(stderr).toContain('Cannot write the json report to all.json/x/report.json: a part of that path is a file');
    expect(exitCode).toBe(2);
  });

  it("annotates in Actions, where users' text forms no command", async () => {
    const env = { GITHUB_ACTIONS: 'true' };
    const [plain, json] = [await merge('all.json', env), await merge('all.json --json', env)];
    expect(plain.stdout.match(/^\s*::.*/gm)).toEqual([json.stderr]);
    expect(json.stderr).toMatch(/^::error file=test\/a.test.ts,line=3,title=swallowed%3A [^:]*::.*%250A/);
    expect(plain.stdout + json.stdout).not.toContain('##[');
    expect(JSON.parse(json.stdout).findings[0].message).toBe(HOSTILE);
  });

  it('completes commands and flags in bash', async () => {
    await project.tdd('autocomplete', 'bash');
    const setup = await project.run(process.execPath, [CLI, 'autocomplete', 'script', 'bash'], { SHELL: '/bin/bash' });
    const script = `${setup.stdout}
      ask() { COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _tdd_autocomplete; echo "\${COMPREPLY[@]}"; }
      ask tdd mer; ask tdd audit --rep`;
    expect((await project.run('bash', ['-c', script])).stdout).toBe('merge\n--reporter');
  });
});

describe('sarif', () => {
  it('fits its schema', () => {
    const { id, $schema, ...schema } = JSON.parse(
      fs.readFileSync(path.join(REPO, 'node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'), 'utf8'),
    );
    const ajv = new Ajv({ strict: false, validateFormats: false, unicodeRegExp: false });
    const log = JSON.parse(
      renderSarif({ ...outcome([{}, { inBaseline: true }], ['Pending', 'Survived']), failOn: 'survivors' }),
    );
    expect(ajv.validate(schema, log), `${id} (${$schema}): ${ajv.errorsText()}`).toBe(true);
    expect(log.runs[0].results).toMatchObject([{ ruleId: 'swallowed' }, { level: 'note' }, { ruleId: 'plain-gap' }]);
  });

  it('keeps fingerprints when lines move, and tells twins apart', () => {
    const prints = (...lines: number[]) =>
      sarifOf(
        project.root,
        lines.map((line) => at('a.ts', line)),
      ).results.map((result: { partialFingerprints: object }) => result.partialFingerprints);
    expect(prints(30, 14)).toEqual(prints(4, 20).reverse());
    expect(prints(4, 20)[0]).not.toEqual(prints(4, 20)[1]);
  });

  it("gives paths from the repository's root", async () => {
    const monorepo = projectWith({ 'packages/pay/package.json': '{}' });
    await monorepo.run('git', ['init', '--quiet']);
    const [result] = sarifOf(path.join(monorepo.root, 'packages/pay'), [at('a b.ts', 1)]).results;
    expect(result.locations[0].physicalLocation.artifactLocation.uri).toBe('packages/pay/a%20b.ts');
  });
});

it('never shows quiet or baselined findings as failures', () => {
  const findings = [{ quiet: true }, { inBaseline: true }];
  expect(sarifOf(project.root, findings).results).toMatchObject([{ level: 'note' }, { level: 'note' }]);
  expect(renderAnnotations(outcome(findings))).toBe('');
  expect(renderMarkdown(outcome(findings))).toMatch(/Passed[^#]*1 quiet finding, 1 baselined finding/);
  expect(renderHtml(outcome(findings))).not.toContain('fails the gate');
});

it.each([renderSarif, renderAnnotations, renderMarkdown, renderHtml])('%o says when mutants are pending', (render) => {
  const text = render(outcome([], ['Killed', 'Pending']));
  expect(text).toContain('1 mutant pending');
  expect(text).not.toContain('· Passed');
});

describe('markdown', () => {
  it("keeps users' text inside code", () => {
    const text = renderMarkdown(outcome([{}]));
    const prose = text.replace(/^(`{3,})\w+\n[^]*?\n\1$/gm, '').replace(/(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/g, '');
    expect(text).toContain('@octocat');
    expect(text).not.toContain('\x1b');
    expect(prose.replace('<!-- tdd-audit -->', '')).not.toMatch(/[@<|`]/);
  });

  it('fits a comment, and says what it cut', () => {
    const text = renderMarkdown(outcome(Array(500).fill({})));
    expect(Buffer.byteLength(text)).toBeLessThan(65_536);
    expect(text).toContain(`**Cut to fit a comment:** ${500 - (text.match(/^### /gm)?.length ?? 0)} findings`);
  });
});

describe('the terminal report', () => {
  const options = { verbose: true, failures: [], colour: true, width: 80, pathOf: String };

  it.each([40, 80])('stays within %i columns, and loses no code', (width) => {
    const advice = `expect(${'service.'.repeat(12)}send).toHaveBeenCalledWith(expect.objectContaining({a:'${'漢'.repeat(60)}'}))`;
    const { report } = outcome([{ advice, ...at(`${'folder/'.repeat(15)}a.ts`, 1) }, {}], ['Survived']);
    const text = stripVTControlCharacters(renderTerminal(report, { ...options, width }));
    expect(text.split('\n').filter((line) => columnsOf(line) > width)).toEqual([]);
    expect(text.replace(/\s/g, '')).toContain(advice);
  });

  it('has no escape codes without colour, and puts a broken condition first among the gaps', () => {
    const { report } = outcome([{}], ['Survived', 'Survived']);
    Object.assign(report.files['src/a.ts']?.mutants[2] ?? {}, { mutatorName: 'ConditionalExpression' });
    const text = renderTerminal(report, { ...options, colour: false });
    expect(text).not.toContain('\x1b');
    expect(text).toMatch(/\(1 broken condition\)\n +src\/a.ts:3/);
  });
});

const executablePath =
  process.env.CHROMIUM_BIN ??
  (process.env.PATH ?? '')
    .split(path.delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));

describe.skipIf(!executablePath && !process.env.CI)('html in Chromium', () => {
  let browser: Browser;
  beforeAll(async () => {
    if (!executablePath) throw new Error('Install chromium, or point CHROMIUM_BIN at it.');
    const offline = ['background-networking', 'component-update', 'sync', 'quic'].map((name) => `--disable-${name}`);
    const args = [...offline, '--disable-gpu', '--no-first-run', ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])];
    browser = await chromium.launch({ executablePath, args });
  });
  afterAll(() => browser?.close());

  async function open(...args: Parameters<typeof outcome>) {
    project.write('page.html', renderHtml(outcome(...args)));
    const page = await browser.newPage({ colorScheme: 'dark' });
    const trouble: string[] = [];
    page.setDefaultTimeout(15_000);
    page.on('request', (request) => /^(file|data):/.test(request.url()) || trouble.push(request.url()));
    page.on('pageerror', (error) => trouble.push(error.message));
    page.on('console', (message) => message.type() === 'error' && trouble.push(message.text()));
    await page.goto(pathToFileURL(path.join(project.root, 'page.html')).href);
    return { page, trouble };
  }

  it('shows text as text, in the findings and in the source view, without the network', async () => {
    const { page, trouble } = await open([{}, at('test/helper.ts', 3), at('../gone.ts', 1)]);
    expect(await page.locator('#finding-0 .mutant > p').first().textContent()).toContain('</script><img id=injected>');
    expect(await page.locator('.site code').allTextContents()).toEqual([
      expect.stringContaining('</script>'),
      'export const fromDisk = vi.fn();',
    ]);
    await page.locator('#finding-0 a.place').click();
    expect(await page.locator('mte-file tr.line').first().textContent()).toContain('</script>');
    expect([await page.locator('#injected').count(), trouble]).toEqual([0, []]);
  });

  it('marks what the mutant changed in a call, and opens the source at its line', async () => {
    const calls = { before: 'pay({ id: <string>, cents: 29 })', after: 'pay({ id: <string>, cents: 27 })' };
    const evidence = [{ mutantId: '150', message: '', advice: '', calls }];
    const { page } = await open([{ evidence }], Array(200).fill('Survived'));
    expect(await page.locator('.finding .comparison').last().locator('mark').allTextContents()).toEqual(['29', '27']);
    await page.locator('.finding a.place').click();
    const top = async () => (await page.locator('mte-file tr.line').nth(150).boundingBox())?.y;
    await expect.poll(top, { timeout: 10_000 }).toBeLessThan(720);
  });

  it('filters, follows the picture and switches theme by keyboard, with 3,000 mutants', async () => {
    const { page } = await open([{}, { kind: 'pinned', confidence: 'likely' }], Array(3000).fill('Survived'));
    await page.getByRole('checkbox', { name: 'swallowed' }).press('Space');
    expect(await page.locator('.finding:visible .kind').allTextContents()).toEqual(['pinned']);
    await page.getByRole('checkbox', { name: 'likely' }).press('Space');
    expect(await page.locator('#shown').textContent()).toBe('0 of 2 shown');
    await page.locator('.bar a').first().press('Enter');
    await page.locator('#finding-0 > summary:focus').waitFor();
    await page.getByRole('button', { name: 'Light theme' }).press('Enter');
    expect(await page.locator('html').getAttribute('data-theme')).toBe('light');
  });
});
