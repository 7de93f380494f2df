import { beforeAll, expect, it } from 'vitest';
import { Program } from '../src/types/program.js';
import { projectWith, VITEST } from './support/project.js';
import { audit } from './support/report.js';

const SOURCES = {
  'src/mail.ts': `import { writeFileSync } from 'node:fs';
    export const send = (text: string): boolean => (writeFileSync('mail.txt', text), true);`,
  'src/notify.ts': `import { send } from './mail.js';
    export const notify = (text: string) => send(text);`,
  'src/a.ts': `import { catchError, firstValueFrom, of, type Observable } from 'rxjs';
    import { send } from './mail.js';
    import { notify } from './notify.js';
    export interface Port { depth(): Observable<number>; wind(): Observable<number>; load(): Promise<number>; nick(): string | null }
    export async function get() { const got = await fetch('somewhere'); return got.ok ? got.text() : 'not ok'; }
    export const snow = (port: Port) => firstValueFrom(port.depth().pipe(catchError(() => of('no gauge'))));
    export const wind = async (port: Port) => ((await firstValueFrom(port.wind())) > 9 ? 'storm' : 'calm');
    export const all = (port: Port) => Promise.all([port.load()]).catch(() => 'one failed');
    export const nick = (named: Pick<Port, 'nick'>) => named.nick() ?? 'nameless';
    export const mail = () => (send('hello') ? 'sent' : 'bounced');
    export function warn(stock: { isLow(): boolean }) { if (stock.isLow()) notify('running low'); }`,
  'test/support.ts': 'export const fullStock = { isLow: () => false };',
};

const CALLS = {
  'not ok': 'a.get()',
  'no gauge': 'a.snow(port)',
  storm: 'a.wind(port)',
  'one failed': 'a.all(port)',
  nameless: 'a.nick(made.named)',
  bounced: 'a.mail()',
};

const testWith = (body: string) => `import { of, throwError } from 'rxjs';
  import { expect, it, vi } from 'vitest';
  import * as a from '../src/a.js';
  import { send as post } from '../src/mail.js';
  import { fullStock } from './support.js';
  vi.mock('../src/mail.js', () => ({ send: vi.fn(() => true) }));
  const request = vi.spyOn(globalThis, 'fetch').mockImplementation(async () => new Response('fine'));
  const port: a.Port = { depth: vi.fn(() => of(3)), wind: vi.fn(() => of(2)), load: vi.fn(async () => 1), nick: () => '' };
  function setUp() { const named = { nick: vi.fn(() => 'Al') }; return { named }; }
  it('works', async () => { const made = setUp(); ${body} });`;

const usual = `expect(await Promise.all([${Object.values(CALLS).join()}])).toEqual(['fine', 3, 'calm', [1], 'Al', 'sent']);
  a.warn(fullStock);`;
const project = projectWith({ ...VITEST, ...SOURCES, 'test/a.test.ts': testWith(usual) });
let result: Awaited<ReturnType<typeof audit>>;
const lineFor = (text: string) => result.evidenceOf(`'${text}' -> ""`)?.advice.replace(/^.*?: /, '');

beforeAll(async () => {
  result = await audit(project, 'src/a.ts');
});

it.each([
  ['not ok', 'request.mockResolvedValueOnce(new Response(null, { status: 500 }))'],
  ['no gauge', "vi.mocked(port.depth).mockReturnValueOnce(throwError(() => new Error('failed')))"],
  ['storm', 'vi.mocked(port.wind).mockReturnValueOnce(of(10))'],
  ['one failed', "vi.mocked(port.load).mockRejectedValueOnce(new Error('failed'))"],
  ['nameless', 'made.named.nick.mockReturnValueOnce(null as never)'],
  ['bounced', 'vi.mocked(post).mockReturnValueOnce(false)'],
])('advises the way to %s', (text, line) => {
  expect(lineFor(text)).toBe(line);
});

it('blames a handler that is made but never run', () => {
  expect(result.blameOf("() => 'one failed' -> () => undefined")).toMatchObject({ kind: 'pinned', quiet: false });
});

it('gives advice that compiles, passes and gets to the hidden code', async () => {
  const steps = Object.entries(CALLS).map(([text, call]) => `${lineFor(text)}; expect(await ${call}).toBe('${text}');`);
  const advised = testWith(steps.join('\n'));
  project.write('test/a.test.ts', advised);
  const program = await Program.load(project.root, ['test/a.test.ts']);
  expect(program.typeErrors({ 'test/a.test.ts': advised })).toEqual([]);
  expect(await project.tool('vitest', 'run')).toMatchObject({ exitCode: 0 });
});

it('proves a stub in a support file whose other branch ends in a mocked module', () => {
  expect(result.blameOf("'running low' ->")).toMatchObject({
    ...{ kind: 'pinned', confidence: 'proven', double: { file: 'test/support.ts' } },
    advice: 'Add a test in which fullStock.isLow answers true.',
  });
});
