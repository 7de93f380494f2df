import { expect, it } from 'vitest';
import { copyValue } from '../../../src/domain/calls/copy.js';
import { instrumentSource } from '../../../src/engine/instrument/source.js';
import { Probe } from '../../../src/runtime/probe.js';
import explore from '../../../src/scaffold/explore/explore.js';
import { FROZEN_TIME } from '../../../src/scaffold/explore/plan.js';
import { examplesFor } from '../../../src/scaffold/model/examples.js';
import { validValuesNear } from '../../../src/scaffold/model/schemas.js';
import { Program } from '../../../src/types/program.js';
import { folderWith } from '../../support/folder.js';

const OPTIONS = { mutate: true, excludedMutators: [], firstMutantId: 0, childProbe: '', isPackage: () => false };

/** The cases for a function whose parameters have these kinds. Its body may use `now`. */
async function casesOf(kinds: Record<string, string | object>, body: string, examples = []) {
  const source = `function run(${Object.keys(kinds).join()}) { ${body} }`;
  const { code, mutants } = await instrumentSource('a.js', source, { ...OPTIONS, tracesComparisons: true });
  const probe = new Probe({}, undefined, '/project');
  const run = new Function('globalThis', 'now', `${code}; return run;`)({ __tdd__: probe }, Date.parse(FROZEN_TIME));
  const params = Object.entries(kinds).map(([name, kind]) => ({
    name,
    shape: typeof kind === 'string' ? { kind } : kind,
  }));
  const literals = { strings: [], numbers: [], lengths: [] };
  const targets = [{ name: 'run', kind: 'function', callee: 'run', params, literals, readers: [] }];
  const goals = mutants.map(({ id }) => Number(id));
  const plan = {
    subjects: [{ slots: [], targets, readers: [] }],
    mocked: {},
    taken: [],
    goals,
    coverAll: true,
    examples,
  };
  const realm = Object.create(globalThis, { Math: { value: {} }, process: { value: process } });
  const bindings = { realm, named: { run: () => run }, create: [], members: {} };
  const [{ cases }] = await explore(probe, '/project', plan, bindings);
  return cases.map(({ conditions, steps, outcome, state, checks }) => ({
    ...(checks.length > 0 && { state }),
    conditions,
    args: steps[0].args.map(({ copy }) => copy),
    result: outcome.threw ? 'throws' : outcome.value,
  }));
}

it('starts with the path behind several checks, and names only how the other cases differ', async () => {
  const [first, ...others] = await casesOf(
    { owner: 'string', user: 'string', role: 'string', file: 'string', issuedAt: 'date' },
    `const days = (now - issuedAt.getTime()) / 86400000;
     if (owner !== 'team:' + user || !new Set(['editor']).has(role) || !file?.endsWith('.pdf')) throw new Error();
     if (days < 20 || days > 30) throw new Error();
     return 'shared';`,
  );
  expect(first).toEqual({
    conditions: [],
    args: ['team:user', 'user', 'editor', 'docs/notes.pdf', copyValue(new Date('2023-12-25T12:00:00.000Z'))],
    result: 'shared',
  });
  expect(others).toContainEqual(expect.objectContaining({ conditions: ['issuedAt is 30 days ago'], result: 'shared' }));
  expect(others).toContainEqual(expect.objectContaining({ conditions: ['issuedAt is 31 days ago'], result: 'throws' }));
});

it("passes a check that it cannot see into with the values of the project's tests", async () => {
  const [first] = await casesOf(
    { from: 'string', until: 'string' },
    `new Intl.Locale(from + '-u-ca-' + until); JSON.parse(until); return 1;`,
    [
      ['from', ['de']],
      ['until', ['true']],
    ],
  );
  expect(first).toMatchObject({ args: ['de', 'true'], result: 1 });
});

it('gives an impossible value only to code that checks for it', async () => {
  const argsOf = async (body: string) => (await casesOf({ count: 'number' }, body)).flatMap(({ args }) => args);
  expect(Math.min(...(await argsOf(`return count < 0 ? 'owed' : 'held';`)))).toBe(-1);
  expect(Math.min(...(await argsOf(`return count + 5 < 5 ? 'owed' : 'held';`)))).toBeGreaterThanOrEqual(0);
});

it('does not pin a text with "undefined" in it', async () => {
  const [{ result }] = await casesOf({ id: 'string' }, 'return `${id.host}/${id}`;');
  expect(result).toEqual({ is: 'masked', type: 'string' });
});

it('asserts what is written to an argument, from a start at which that shows', async () => {
  const fields = [
    { name: 'id', shape: { kind: 'string' } },
    { name: 'owner', shape: { kind: 'fixed', value: { kind: 'plain', copy: 'id-1' } }, isOptional: true },
  ];
  const [first] = await casesOf({ req: { kind: 'object', fields } }, 'req.owner = req.id;');
  expect(first.state).toEqual({ 'argument.0': copyValue({ owner: 'id-2' }) });
});

it.each([
  ['code', 8, 'code1234'],
  ['email', 17, 'ada12@example.com'],
  ['note', 40, 'a'.repeat(40)],
])('gives a %s of %i characters as %s', async (name, length, text) => {
  const [first] = await casesOf({ [name]: 'string' }, `if (${name}.length !== ${length}) throw new Error(); return 1;`);
  expect(first.args).toEqual([text]);
});

it('does not pin the words of a caught type error', async () => {
  const [{ result }] = await casesOf({ id: 'string' }, 'try { id.load(); } catch (error) { return error.message; }');
  expect(result).toEqual({ is: 'masked', type: 'string' });
});

it('starts from a report that is not down', async () => {
  const body = `return { heap: { status: threshold < 5e7 + Math.random() ? 'down' : 'up' } };`;
  const [{ result }] = await casesOf({ threshold: 'number' }, body);
  expect(result).toEqual(copyValue({ heap: { status: 'up' } }));
});

it('traces nothing unless it is asked to', async () => {
  const { code } = await instrumentSource('a.js', 'export const a = (b) => b === 1;', OPTIONS);
  expect(code).not.toContain('__tddCompared');
});

it('takes examples from tests and fixtures, but no secret', () => {
  const project = folderWith({
    'src/user.ts': `export const user = { city: 'Source' };`,
    'test/user.test.ts': `const city = 'Oslo'; use({ city: 'Rome', password: 'hunter2', note: 'sk_live_abc' }, { city: 'Rome' });
      use({ credentials: { login: 'root' }, link: 'https://root:hunter2@example.com' });`,
    'test/fixtures/user.json': '{ "age": 41 }',
    'test/broken.test.ts': 'const = ;',
  });
  expect(Object.fromEntries(examplesFor(project, 'test/new.test.ts'))).toEqual({ city: ['Rome', 'Oslo'], age: [41] });
});

it('finds values that the schemas accept', async () => {
  const { root } = folderWith({
    'dto.ts': `import { IsEmail, IsIn, IsInt, Max } from 'class-validator';
      export class Dto { @IsEmail() contact = ''; @IsIn(['S', 'M']) fit = ''; @IsInt() @Max(2) count = 0; }`,
    'a.ts': `import { z } from 'zod'; import Joi from 'joi'; import { Dto } from './dto';
      export const a = z.object({ pin: z.string().regex(/^\\d{4}$/), seats: z.number().min(20), note: z.string() });
      export const b = Joi.object({ nick: Joi.string().max(3), other: Math.max(1) });`,
  });
  const program = await Program.load(root, ['a.ts']);
  expect(Object.fromEntries(validValuesNear(program, [program.file('a.ts')]))).toEqual({
    ...{ contact: 'ada@example.com', fit: 'S', count: 2 },
    ...{ pin: '0123', seats: 20, nick: 'nic' },
  });
});
