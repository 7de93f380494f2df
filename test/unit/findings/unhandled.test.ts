import { ts } from '@ts-morph/common';
import { describe, expect, it } from 'vitest';
import { breakIn } from '../../../src/findings/unhandled-proof.js';
import { linesAtStake } from '../../../src/findings/unhandled-scope.js';
import { describeAbsence } from '../../../src/findings/unhandled-wording.js';
import { crashIn } from '../../../src/runtime/crash.js';
import { lostRun } from '../../../src/runtime/protocol.js';
import { parseCode } from '../../../src/syntax/tree.js';
import { placeOf } from '../../../src/types/call-site.js';
import { findInCode } from '../../../src/types/nodes.js';
import { Program } from '../../../src/types/program.js';
import { findWeakSpots } from '../../../src/types/weak-spots.js';
import { folderWith } from '../../support/folder.js';

const PORTS = `
interface User { name: string; address?: { city: string } }
declare const db: {
  find(): Promise<User | null>;
  get(): Promise<User>;
  all(): Promise<User[]>;
  pair(): Promise<[User, User]>;
  query(sql: string): Promise<{ rows: User[] }>;
  result(): Promise<{ ok: boolean; data?: User }>;
  send(): Promise<void>;
  show(): PromiseLike<void>;
};
declare function lookUp(): Promise<User | null>;
class Real {
  async always(): Promise<User | null> { return { name: 'a' }; }
  async strict(): Promise<User | null> { const user = await lookUp(); if (!user) throw new Error(); return user; }
  async loose(): Promise<User | null> { return lookUp(); }
  async safe(): Promise<void> { try { await lookUp(); } catch {} }
  async risky(): Promise<void> { await lookUp(); }
}
declare const rules: { isUser(value: unknown): value is User; allows(value: unknown): Promise<boolean> };
declare function ensure(value: unknown): asserts value;
const isNamed = (user: User) => user.name !== '';
declare const real: Real;`;

const CASES = {
  'return (await db.find())!.name;': ['null'],
  'const user = (await db.find()) as User; return user.name;': ['null'],
  'const { name } = (await db.find())!; return name;': ['null'],
  'return db.find().then((user) => user!.name);': ['null'],
  'const user = await db.find(); if (!user) throw new Error(); return user.address!.city;': ['no address'],
  'const [first] = await db.all(); return first.name;': ['[]'],
  "return (await db.query('select * from users')).rows[0].name;": ['[] as rows'],
  'void db.send();': ['a rejection'],
  'db.send().then(() => 1);': ['a rejection'],
  '[1].forEach(async () => { await db.send(); });': ['a rejection'],
  'return (await real.loose())!.name;': ['null'],
  'real.risky();': ['a rejection'],
  'const user = await db.find(); return isNamed(user!) ? 1 : 0;': ['null'],
  'const user = await db.find(); return rules.isUser(user) ? user.name : 0;': [],
  'const user = await db.find(); if (await rules.allows(user)) return user!.name;': [],
  'const user = await db.find(); ensure(user); return user.name;': [],
  'return (await db.find())?.name;': [],
  'return (await db.get()).name;': [],
  'return (await db.all()).length;': [],
  'return (await db.pair())[0].name;': [],
  'const users = await db.all(); return users.length > 0 ? users[0].name : 0;': [],
  'const { ok, data } = await db.result(); return ok ? data!.name : 0;': [],
  "return (await db.query('INSERT INTO users DEFAULT VALUES RETURNING *')).rows[0].name;": [],
  'await db.send();': [],
  'db.send().catch(() => {});': [],
  '[1].forEach(async () => { try { await db.send(); } catch {} });': [],
  'return (await real.always())!.name;': [],
  'return (await real.strict())!.name;': [],
  'real.safe();': [],
  'db.show();': [],
};

it.each([true, false])('reads which answers are worth an experiment, with strict %s', async (strict) => {
  const bodies = Object.keys(CASES);
  const { root } = folderWith({
    'tsconfig.json': JSON.stringify({ compilerOptions: { strict, lib: ['es2022'], target: 'es2022', types: [] } }),
    'a.ts': [PORTS, ...bodies.map((body, index) => `export async function f${index}() { ${body} }`)].join('\n'),
  });
  const program = await Program.load(root, ['a.ts']);
  const calls = findInCode([program.file('a.ts')!], ts.isCallExpression).filter(({ expression }) =>
    /^(db|real)\.\w+$/.test(expression.getText()),
  );
  const found = calls.map((call, index) => [
    bodies[index],
    findWeakSpots(program, placeOf(program, call), () => true).map(({ absence }) => describeAbsence(absence)),
  ]);
  expect(Object.fromEntries(found)).toEqual(CASES);
});

it.each([
  [[3], 'any'],
  [[4], [4]],
  [[2, 6], []],
])('holds an answer against the audited lines %j', (audited, lines) => {
  const code = 'function f() {\n  before();\n  const user = find();\n  return user.name;\n}\nafter();';
  const start = code.indexOf('find()');
  const call = { start, end: start + 'find()'.length, line: 3 };
  expect(
    linesAtStake(
      call,
      () => parseCode('a.ts', code),
      (line) => audited.includes(line),
    ),
  ).toEqual(lines);
});

describe('the proof', () => {
  const place = { file: 'src/a.ts', start: 0, end: 9, line: 3, key: 'name' };
  const message = "Cannot read properties of null (reading 'name')";
  const thrownIn = (file: string, text = message) =>
    Object.assign(new TypeError(text), { stack: `TypeError: ${text}\n    at f (/p/${file}:40:2)` });
  const breakBy = (error: Error) =>
    breakIn(
      { ...lostRun('crashed', ''), intervened: [0], tests: [{ name: 't', state: 'failed', crash: crashIn(error) }] },
      { absence: { path: [], is: 'null' }, delivery: 'promise', places: [place] },
      [],
    );

  it.each([
    thrownIn('src/a.ts'),
    new Error('promise rejected "TypeError: Cannot…" instead of resolving', { cause: thrownIn('src/a.ts') }),
    new Error(`Received promise rejected instead of resolved\nRejected to value: [TypeError: ${message}]`),
  ])('is the foreseen read, also inside a matcher: %#', (error) => {
    expect(breakBy(error)).toEqual({ place, test: 0, error: `TypeError: ${message}` });
  });

  it.each([
    thrownIn('test/a.test.ts'),
    thrownIn('src/a.ts', 'db.save is not a function'),
    thrownIn('src/a.ts', "Cannot read properties of undefined (reading 'name')"),
    new Error('No such user', { cause: thrownIn('src/a.ts') }),
  ])('is no fault of the test, no gap in a mock and no deliberate throw: %#', (error) => {
    expect(breakBy(error)).toBeUndefined();
  });
});
