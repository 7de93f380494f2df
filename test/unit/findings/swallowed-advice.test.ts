import { expect, it } from 'vitest';
import { blameSwallowed } from '../../../src/findings/swallowed.js';
import { evidenceOf, TEST } from '../../support/evidence.js';

const SOURCES = {
  'src/mail.ts': 'export function send() {}',
  'src/a.ts': `import { send as post } from './mail.js';
    const { ZONE = 'north' } = process.env;
    const port = Number(process.env.PORT) || 80 + 1;
    const settings = { band: process.env.BAND ?? 'am' };
    export function run(deps, note) {
      deps.radio.tune(note ?? '', 'fm');
      deps.spinner.start('Tuning the radio');
      post(1);
    }
    function known(key) { if (key) return key; }`,
};
const inTest = (body: string, before = '') =>
  `${before}\ndescribe('suite', () => { it('first', () => { ${body} }); });`;
const RADIO = 'const radio = { tune: vi.fn() };';

async function blame(test: string, { label = `'fm' -> ""`, before = [1], after = [2], ...given } = {}) {
  const { cleanRun, call, mutant, context } = await evidenceOf({ ...SOURCES, [TEST]: test });
  const to = { to: 'deps.radio.tune', site: 'radio.tune', ...given };
  const file = cleanRun([{ ...to, args: before }]);
  const sent = [call({ ...to, args: after })];
  const differences = file.expected.differences(sent).map((difference) => ({ file, difference }));
  return blameSwallowed(mutant(label), { status: 'Survived', differences }, context);
}

const SET_UP = `function setUp() { ${RADIO} return { sut, mocks: { radio } }; }`;

it.each([
  ['Add: expect(mocks.radio.tune)', inTest('const { mocks } = setUp();', SET_UP)],
  ['Add: expect(all.mocks.radio.tune)', inTest('', `${SET_UP} let all; beforeEach(() => { all = setUp(); });`)],
  ['Add: expect(fm.tune)', inTest('const { mocks: { radio: fm } } = setUp();', SET_UP)],
  ['Take mocks from setUp() and add: expect(mocks.radio.tune)', inTest('const { sut } = setUp();', SET_UP)],
  ['Return radio from setUp() and add: expect(radio.tune)', inTest('', `const setUp = () => { ${RADIO} };`)],
  ["Move radio into the test's scope and add: expect(radio.tune)", inTest('', `beforeEach(() => { ${RADIO} });`)],
  ['Add: expect(spy)', inTest("const spy = vi.spyOn(radio as any, 'tune').mockReturnValue(1);", 'let radio;')],
])('advises "%s"', async (advice, test) => {
  expect((await blame(test)).evidence.advice).toBe(`${advice}.toHaveBeenCalledWith(1)`);
});

it.each([
  ['Add: expect(send)', "import { send } from '../src/mail.js';"],
  ['Add: expect(mail.send)', "import * as mail from '../src/mail';"],
  ["Import send from '../src/mail.js' and add: expect(send)", ''],
])('advises "%s" for a mocked module', async (advice, imports) => {
  const { evidence } = await blame(inTest('', `${imports} vi.mock('../src/mail.js');`), { to: 'post', site: '' });
  expect(evidence.advice).toBe(`${advice}.toHaveBeenCalledWith(1)`);
});

it.each([
  ['Radio.prototype.tune', 'class Radio { tune() {} }'],
  ['Radio.tune', 'class Radio { static tune() {} }'],
])('names the method of a fake class %s', async (name, fake) => {
  const { evidence } = await blame(inTest('', fake), { site: 'Radio.tune' });
  expect(evidence.advice).toContain(`expect(${name}).toHaveBeenCalledWith(1)`);
});

it.each([
  ['whether ZONE is set', { label: `'north' -> ""`, before: ['north'], after: [''] }],
  ['whether PORT is set', { label: '80 + 1 -> 80 - 1', before: [81], after: [79] }],
  ['an empty default', { label: `'' -> "Stryker was here!"`, before: [''], after: ['Stryker was here!'] }],
  ['an environment variable', { label: "{ band: process.env.BAND ?? 'am' } -> {}", before: ['am'], after: [] }],
  ['an empty text', { label: 'key -> true', before: [undefined], after: [''] }],
  ['cannot be written down', { before: [Buffer.from('a')], after: [Buffer.from('b')] }],
  ['wording', { label: `'Tuning the radio' -> ""`, to: 'deps.spinner.start', before: ['A text'], after: [''] }],
])('is quiet, and says that it is about %s', async (reason, change) => {
  expect(await blame(inTest(RADIO), change)).toMatchObject({
    quiet: true,
    evidence: { advice: expect.stringContaining(reason) },
  });
});

it('is loud about a variable that the test sets, and about a value that takes the place of a default', async () => {
  const setsPort = inTest(`${RADIO} vi.stubEnv('PORT', '');`);
  expect((await blame(setsPort, { label: '80 + 1 -> 80 - 1' })).quiet).toBe(false);
  expect((await blame(setsPort, { label: "note ?? '' -> note && ''", before: ['a'], after: [''] })).quiet).toBe(false);
});

it.each([
  ['tune: (...args: any[]) => mockTune(...args)', 'Add: expect(mockTune)'],
  ['tune(band) { return mockTune(band as any); }', 'Add: expect(mockTune)'],
  ['tune: (band) => mockTune(band + 1)', 'expect(radio.tune)'],
  ['tune: (band) => record(band)', 'expect(radio.tune)'],
])('advises for the fake %s: %s', async (fake, advice) => {
  const { evidence } = await blame(inTest('', `const mockTune = vi.fn(); const radio = { ${fake} };`));
  expect(evidence.advice).toContain(`${advice}.toHaveBeenCalledWith(1)`);
});

it('names the import that follows an unhoisted mock, not the real module before it', async () => {
  const imports = `const real = await import('../src/mail.js');
    vi.doMock('../src/mail.js', () => ({ ...real, send: vi.fn() }));
    const mail = await import('../src/mail.js');`;
  const { evidence } = await blame(inTest('', imports), { to: 'post', site: 'send' });
  expect(evidence.advice).toBe('Add: expect(mail.send).toHaveBeenCalledWith(1)');
});
