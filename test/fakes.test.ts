import { describe, expect, it } from 'vitest';
import { renderSupport } from '../src/scaffold/support.js';
import type { Style } from '../src/scaffold/style.js';
import { JEST, projectWith, VITEST } from './support/project.js';

/** Tests of the support file, run as a user's would be. Those whose names say so have to fail. */
const USAGE = `import { callMember, callsTo, fake, readMember, recording, setMember, strict, when } from './fakes.js';
interface Store { get(key: string): string; put(row: { tags: string[] }): void }
class Counter { private count = 1; protected add(by: number) { return (this.count += by); } next() { return this.add(1); } }
const store = () => fake<Store>('store', { get: strict(), put: strict() });
const shared = new Counter();

it('answers by arguments, in any order', () => {
  const { get } = store();
  when(get, expect.stringMatching(/^b/)).returns('B');
  when(get, 'a').returns('A');
  expect([get('bee'), get('a'), get('a')]).toEqual(['B', 'A', 'A']);
});
it('must fail on a call that the subject hides', () => {
  try { store().get('x'); } catch { /* as a subject might */ }
});
it('must fail after the last answer', () => {
  const { get } = store();
  when(get, 'a').returns('1').returns('2');
  expect([get('a'), get('a')]).toEqual(['1', '2']);
  get('a');
});
it('keeps arguments as they were', () => {
  const { put } = store();
  const row = { tags: ['first'] };
  when(put, expect.anything()).returns();
  put(row);
  row.tags.push('later');
  expect(put).toHaveBeenCalledWith({ tags: ['first'] });
});
it('records calls to a real object', () => {
  const counter = recording(new Counter());
  expect([counter.next(), callsTo(counter.next)]).toEqual([2, [[]]]);
});
it('reaches hidden members', () => {
  setMember(shared, 'count', 10);
  expect(callMember(shared, 'add', 5)).toBe(15);
});
it('has put them back', () => { expect(readMember(shared, 'count')).toBe(1); });
export function typeErrors() {
  // @ts-expect-error: get answers a string
  when(store().get, 'a').returns(1);
  // @ts-expect-error: get takes a string
  when(store().get, 1);
}`;

describe.each([
  {
    runner: ['vitest', 'run', '--reporter=json'],
    api: 'vi',
    apiModule: 'vitest',
    files: VITEST,
    header: "import { expect, it } from 'vitest';\n",
  },
  { runner: ['jest', '--json'], api: 'jest', apiModule: undefined, files: JEST, header: '' },
])('the support file for $api', ({ runner: [name = '', ...args], api, apiModule, files, header }) => {
  const support = renderSupport({ api, apiModule, isTypeScript: true, modules: 'esm' } as Style, 30);
  const project = projectWith({
    ...files,
    'fakes.ts': support,
    'usage.test.ts': header + USAGE.replace('.js', api === 'vi' ? '.js' : ''),
  });

  it('is typed', async () => {
    expect(await project.tool('tsc', '-p', '.')).toMatchObject({ exitCode: 0, stdout: '' });
  });

  it('fails the tests that it should, and names the call', async () => {
    const { assertionResults } = JSON.parse((await project.tool(name, ...args)).stdout).testResults[0];
    const failures = assertionResults
      .filter(({ status }) => status !== 'passed')
      .map(({ title, failureMessages }) => [title, failureMessages[0].split('\n')[0]]);
    expect(failures).toEqual([
      ['must fail on a call that the subject hides', 'Error: Unexpected call: store.get("x")'],
      ['must fail after the last answer', 'Error: No answer is left for store.get("a")'],
    ]);
  });
});
