import { beforeAll, describe, expect, it } from 'vitest';
import { fixture, JEST, projectWith, VITEST } from './support/project.js';
import { audit } from './support/report.js';

it('shows the mock, the mutant, what it got and the assertion to add', async () => {
  const { stdout, exitCode } = await fixture('shop').tdd('audit', '--mutants');
  const finding = stdout.slice(stdout.indexOf('swallowed  gateway.charge'));
  expect(finding.split('\n').slice(0, 4)).toEqual([
    'swallowed  gateway.charge  test/checkout.test.ts:19  hides 2 mutants',
    '  src/checkout.ts:36   this.quote(lines) + tip  →  this.quote(lines) - tip',
    '  The mock got { cents: 2799 } instead of { cents: 2999 }, and "charges the card" still passed.',
    '  Add: expect(gateway.charge).toHaveBeenCalledWith(expect.objectContaining({ cents: 2999 }))',
  ]);
  // One of the two is a dropped call.
  expect(stdout).toContain('swallowed  FakeStock.reserve  test/checkout.test.ts:12  hides 2 mutants');
  expect(exitCode).toBe(1);
});

const SOURCE = `import { randomUUID } from 'node:crypto';
import { Mailer, notify } from './outside';
export function run(deps: any) {
  notify('automock');
  new Mailer().send('automocked class');
  deps.callback('callback');
  deps.literal.take('object literal');
  deps.instance.take('class instance');
  deps.spied.take('stubbed spy');
  deps.watched.take('watching spy');
  deps.tag\`tagged \${'template'}\`;
  deps.maybe?.take('optional');
  deps.noisy({ id: randomUUID(), at: Date.now(), dice: Math.random() });
  const order = { state: 'new' };
  // Stryker disable next-line DroppedCall
  deps.keeps(order);
  order.state = 'changed later';
  if (deps.wants) deps.git.log('git').length + deps.git.getHead().length;
  deps.dice.forEach(([one, two]: any[]) => deps.toss('tossed', one, two));
  // Stryker disable next-line DroppedCall
  deps.secret(process.cwd() + '/file');
  if (deps.isAllowed) deps.logger.info('allowed');
  if (deps.isBanned) return 'banned';
  deps.logger.debug('done');
  return 'unrelated';
}`;

const test = (api: string) => `import { run } from './a';
${api}.mock('./outside');
class Recorder {
  take() {}
}
it('runs', () => {
  const spied = { take: String };
  ${api}.spyOn(spied, 'take').mockReturnValue('');
  const watched = { take: String };
  ${api}.spyOn(watched, 'take');
  const logger = { info: ${api}.fn(), debug: ${api}.fn() };
  const tag = ${api}.fn();
  const keeps = ${api}.fn();
  const secret = ${api}.fn(), toss = ${api}.fn();
  const result = run({
    callback: () => {},
    literal: { take() {} },
    instance: new Recorder(),
    maybe: { take: ${api}.fn() },
    wants: true, git: { log: () => [], getHead: () => '' },
    noisy: ${api}.fn(),
    dice: [[Math.floor(Math.random() * 3), crypto.getRandomValues(new Uint8Array(1))[0] % 3]],
    toss, spied, watched, tag, keeps, secret, logger, isAllowed: true,
  });
  expect(result).toBeDefined();
});`;

const OUTSIDE = 'export function notify(_: string) {}\nexport class Mailer { send(_: string) {} }';

describe.each([
  { api: 'vi', files: { ...VITEST, 'vitest.config.ts': 'export default { test: { globals: true } };' } },
  { api: 'jest', files: JEST },
])('doubles made with $api', ({ api, files }) => {
  let result: Awaited<ReturnType<typeof audit>>;
  beforeAll(async () => {
    result = await audit(
      projectWith({ ...files, 'src/a.ts': SOURCE, 'src/outside.ts': OUTSIDE, 'src/a.test.ts': test(api) }),
      'src/a.ts',
    );
  });

  it.each([
    ["'automock'", 'notify', 2],
    ["'automocked class'", 'send', 2],
    ["'callback'", 'deps.callback', 16],
    ["'object literal'", 'literal.take', 17],
    ["'class instance'", 'Recorder.take', 4],
    ["'stubbed spy'", 'spied.take', 8],
    ["'template'", 'tag', 12],
    ["'optional'", 'maybe.take', 19],
  ])('blames %s on %s at line %i', (mutant, name, line) => {
    expect(result.blameOf(`${mutant} ->`)).toMatchObject({
      kind: 'swallowed',
      quiet: false,
      double: { name, line, file: 'src/a.test.ts' },
    });
  });

  it.each(["'watching spy'", "'unrelated'", "'changed later'", 'deps.maybe?.take'])(
    'blames no double for %s',
    (mutant) => {
      expect(result.statusOf(`${mutant} ->`)).toBe('Survived');
      expect(result.blameOf(`${mutant} ->`)).toBeUndefined();
    },
  );

  it('folds away what only logs, but not a broken check that also changes the log', () => {
    expect(result.blameOf("'done' ->")?.quiet).toBe(true);
    expect(result.blameOf('deps.isAllowed -> false')?.quiet).toBe(true);
    expect(result.blameOf('deps.isBanned -> true')).toBeUndefined();
  });

  it('does not take git.log for a logger, and does not ask for a getter to be counted', () => {
    expect(result.blameOf("'git' ->")?.quiet).toBe(false);
    expect(result.report.findings.map(({ double }) => double.name)).not.toContain('git.getHead');
  });

  it("keeps this machine's paths out of the report", () => {
    expect(result.blameOf("'/file' ->")).toMatchObject({
      quiet: true,
      advice: 'No assertion is advised: the value holds a path or a secret of this machine.',
    });
  });

  it('advises no assertion on a value that the code changes after the call', () => {
    expect(result.blameOf("'new' ->")).toMatchObject({
      quiet: true,
      double: { name: 'keeps', line: 13 },
      advice: expect.stringMatching(/^No assertion is advised: the value changes after the call/),
    });
  });

  it('advises the fixed part of a call, and nothing that is drawn from a few values', () => {
    expect(result.evidenceOf("'tossed' ->")?.advice).toBe(
      "Add: expect(toss).toHaveBeenCalledWith('tossed', expect.any(Number), expect.any(Number))",
    );
  });
});
