import { expect, it } from 'vitest';
import { lostRun } from '../../../src/runtime/protocol.js';
import { scoreOf } from '../../../src/scaffold/score.js';
import { copyValue } from '../../../src/domain/calls/copy.js';
import { verify, loosen } from '../../../src/scaffold/verify.js';
import { destinationWith, seen, step, subjectOf } from '../../support/cases.js';

const { program } = await subjectOf('export function take(n: number) {}');
const support = { 'src/fakes.ts': 'export const unchecked = (value: unknown): any => value;' };
const HEAD = "import { take } from './a.js';\ndeclare const describe: any, it: any;\n";
const FAILS = { state: 'failed', error: 'expected 1\nto be 2' };

/** Verifies one test a body, each on a target of its own. `runOf` stands for the runner. */
async function verified(
  bodies: Record<string, string>,
  runOf: (code: string) => object = () => ({}),
  before?: string,
  head = HEAD,
  helperFor: (titles: string[]) => string = () => '',
) {
  const titles = Object.keys(bodies);
  const exploration = { cases: titles.map((_, target) => seen({ steps: [step(target)] })), obstacles: {} };
  const write = async () => {
    const tests = exploration.cases.map((one) => ({ group: 'take', title: titles[one.steps[0].target], cases: [one] }));
    const blocks = tests.map(({ title }) => `it('${title}', () => { ${bodies[title]} });`);
    return {
      code: `${before ?? head}describe('take', () => { ${helperFor(tests.map(({ title }) => title))} ${blocks.join(' ')} });`,
      tests,
    };
  };
  let written = '';
  const mutated = {
    testFiles: [{ path: 'src/a.test.ts' }],
    rewrite: async (_, code) => (written = code),
    lanes: [{ run: async () => ({ ...lostRun('crashed', ''), errors: [], ...runOf(written) }) }],
  };
  const job = { mutated, program, support, before, write, destination: destinationWith(), explorations: [exploration] };
  const { code, tests, problems } = await verify({ ...job, format: async (text) => text });
  return { code, problems, kept: tests.map(({ title }) => title), obstacles: exploration.obstacles };
}

const once = (title: string, result: object) => (code: string) => (code.includes(`'${title}'`) ? result : {});

it('marks a value that only the types reject, and drops a test that still does not compile', async () => {
  const { code, ...rest } = await verified({ good: 'take(1);', loose: "take('a');", broken: 'missing();' });
  expect(code).toContain("import { unchecked } from './fakes.js';");
  expect(code).toContain("take(unchecked('a'));");
  expect(rest).toEqual({
    kept: ['good', 'loose'],
    problems: [],
    obstacles: { 2: "the generated one did not hold: Cannot find name 'missing'." },
  });
});

it('reports a type error that lies in no test, and drops none for it', async () => {
  expect(await verified({ a: '' }, undefined, undefined, `${HEAD}missing();`)).toMatchObject({
    kept: ['a'],
    problems: ["src/a.test.ts: Cannot find name 'missing'."],
  });
});

it('counts a type error in a helper against the test that it was taken from', async () => {
  const result = await verified({ a: '', b: '' }, undefined, undefined, HEAD, (titles) =>
    titles.includes('a') ? 'missing();' : '',
  );
  expect(result).toMatchObject({ kept: ['b'], problems: [] });
});

it('drops only the test that fails', async () => {
  const run = once('red', {
    tests: [
      { name: 'take > green', state: 'passed' },
      { name: 'Class > take > red', ...FAILS },
    ],
  });
  expect(await verified({ green: '', red: '' }, run)).toMatchObject({
    kept: ['green'],
    obstacles: { 1: 'the generated one did not hold: expected 1' },
  });
});

it.each([
  [{ errors: ['at import'] }, 'at import'],
  [{ io: [{ kind: 'network' }] }, 'I/O (network)'],
  [{ tests: [{ name: 'other > a', ...FAILS }] }, 'expected 1'],
])('drops them all after %j', async (result, why) => {
  expect(await verified({ a: '', b: '' }, once('a', result))).toMatchObject({
    kept: [],
    obstacles: { 1: expect.stringContaining(why) },
  });
});

it("lets a person's own tests keep their type errors and their I/O", async () => {
  const result = await verified({ a: '' }, () => ({ io: [{ kind: 'write' }] }), `${HEAD}take('theirs');`);
  expect(result).toMatchObject({ kept: ['a'], problems: [], code: expect.stringContaining("take('theirs');") });
});

it("refuses to add tests that break a person's own", async () => {
  await expect(verified({ a: '' }, () => ({ tests: [{ name: 'theirs', ...FAILS }] }), HEAD)).rejects.toThrow(
    'The new tests do not fit beside those in src/a.test.ts (expected 1).',
  );
});

it('leaves ignored mutants out of the score', () => {
  expect(scoreOf(new Map(['Killed', 'Timeout', 'Survived', 'Ignored'].entries()))).toEqual({ killed: 2, total: 3 });
});

it('expects only the fields of an argument that the code leaves as they were passed, and tries that once', () => {
  const call = { args: [copyValue({ id: 1, state: 'new' })], laterArgs: [copyValue({ id: 1, state: 'saved' })] };
  const rejection = { tests: [{ cases: [{ calls: [call] }] }] };
  expect([loosen(rejection), loosen(rejection)]).toEqual([true, false]);
  expect(call.args).toEqual([{ is: 'object', hasMore: true, fields: { id: 1 } }]);
});
