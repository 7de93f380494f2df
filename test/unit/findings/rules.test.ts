import { describe, expect, it } from 'vitest';
import { folderWith } from '../../support/folder.js';
import { findsWhatIsMarked, checkStatically } from '../../support/marked.js';

const IMPURE = "import 'node:fs';";
const SOURCES = {
  'src/mail.ts': `${IMPURE} export function send(to: string) {} export function flush() {} export class Mailer { send(to: string) {} }`,
  'src/jobs/index.ts': `${IMPURE} export function start() {}`,
  'src/models/user.ts': `${IMPURE} export function find() {}`,
  'src/routes/user.ts': "import { find } from '../models/user.js'; export const show = () => find();",
  'src/app.ts': `export class App {
    run(mailer) { mailer.send('a'); mailer.close(); mailer.reset?.(); }
    verify() {}
  }`,
  'test/helpers.ts': 'export const sent = (mock) => expect(mock).toHaveBeenCalledWith(1);',
  'test/builders.ts': 'export const checkedOut = () => ({});',
};
const APP = `import { App } from '../src/app.js'; const app = new App();`;
const projectOf = (tests) => folderWith({ ...SOURCES, ...tests });

describe('subject-mocked', () => {
  const MAIL = "import { Mailer, flush, send } from '../../src/mail.js';";
  const SENDS = "it('a', () => { expect(send('a')).toBe(1); });";
  findsWhatIsMarked(projectOf, {
    'test/factory/mail.spec.js': `${MAIL}
      vi.mock('../../src/mail.js', () => ({ send: vi.fn() })); // ! subject-mocked
      ${SENDS} ${SENDS}`,
    'test/class/mail.test.js': `${MAIL}
      vi.mock('../../src/mail.js'); // ! subject-mocked
      it('a', () => { expect(new Mailer().send('a')).toBe(1); });`,
    'test/jobs.test.js': `import { start } from '../src/jobs/index.js';
      vi.mock('../src/jobs/index.js'); // ! subject-mocked
      it('a', () => { expect(start()).toBe(1); });`,
    'test/delegating/mail.test.js': `${MAIL} vi.mock('../../src/mail.js'); send.mockImplementation(real); ${SENDS}`,
    'test/wrapping/mail.test.js': `${MAIL} vi.mock('../../src/mail.js', () => ({ send: vi.fn((to) => real(to)) })); ${SENDS}`,
    'test/late/mail.test.js': `${MAIL} vi.doMock('../../src/mail.js'); ${SENDS}`,
    'test/undone/mail.test.js': `${MAIL} vi.mock('../../src/mail.js'); vi.doUnmock('../../src/mail.js'); ${SENDS}`,
    'test/unasserted/mail.test.js': `${MAIL} vi.mock('../../src/mail.js'); it('a', () => { send('a'); });`,
    'test/other-name/outbox.test.js': `${MAIL} vi.mock('../../src/mail.js'); ${SENDS}`,
    'test/user.test.js': `import { find } from '../src/models/user.js'; import '../src/routes/user.js';
      vi.mock('../src/models/user.js');
      it('a', () => { expect(find()).toBe(1); });`,
    'test/helpers.test.js': `import { sent } from './helpers.js'; vi.mock('./helpers.js');
      it('a', () => { expect(sent()).toBe(1); });`,
    'test/spies.test.js': `${APP}
      describe('a', () => {
        beforeEach(() => { vi.spyOn(app, 'run').mockReturnValue(1); }); // ! subject-mocked
        it('a', () => { expect(app.run()).toBe(1); });
      });
      it('restores', () => { vi.restoreAllMocks(); });
      it('b', () => { vi.spyOn(app, 'stop').mockReturnValueOnce(1); expect(app.stop()).toBe(1); }); // ! subject-mocked`,
    'test/harmless-spies.test.js': `${APP}
      it('watches', () => { vi.spyOn(app, 'run'); expect(app.run()).toBe(1); });
      it('comes after', () => { expect(app.run()).toBe(1); vi.spyOn(app, 'run').mockReturnValue(1); });
      it('is restored', () => { vi.spyOn(app, 'run').mockReturnValue(1); vi.restoreAllMocks(); expect(app.run()).toBe(1); });
      it('answers once', () => { vi.spyOn(app, 'run').mockReturnValueOnce(1); app.run(); expect(app.run()).toBe(2); });
      it('delegates', () => { vi.spyOn(app, 'run').mockImplementation(other); expect(app.run()).toBe(1); });
      it('is global', () => { vi.spyOn(clock, 'now').mockReturnValue(1); expect(clock.now()).toBe(1); });
      it('also acts', () => { vi.spyOn(app, 'run').mockReturnValue(1); app.run(); expect(app.stop()).toBe(1); });`,
  });
});

describe('asserts-own-stub', () => {
  findsWhatIsMarked(projectOf, {
    'test/stubs.test.js': `${APP}
      import { mock } from 'vitest-mock-extended'; import { send, flush } from '../src/mail.js';
      vi.mock('../src/mail.js');
      const stub = vi.fn(() => 1), bare = vi.fn(), wrapper = vi.fn(() => app.run()), library = mock(), other = mock();
      it('a', () => { expect(stub()).toBe(1); }); // ! asserts-own-stub
      test.each([1])(\`b\`, () => { expect(stub()).toBe(1); expect(stub).toHaveBeenCalledWith(); }); // ! asserts-own-stub
      it('c', () => { send.mockReturnValue(1); expect(send()).toBe(1); }); // ! asserts-own-stub
      it('d', () => { library.get.mockReturnValue(1); expect.soft(library.get()).toBe(1); }); // ! asserts-own-stub
      it('was given no answer', () => { expect(bare()).toBe(1); expect(flush()).toBe(1); });
      it('is bare', () => { expect(bare()).toBe(1); });
      it('asks a namesake', () => { expect(other.get()).toBe(1); });
      it('was given none by the library', () => { expect(library.other()).toBe(1); });
      it('runs real code', () => { expect(wrapper()).toBe(1); });
      it('hands on to real code', () => { library.put.mockImplementation(real); expect(library.put()).toBe(1); });
      it('also acts', () => { app.run(); expect(stub()).toBe(1); });
      it('also checks state', () => { expect(stub()).toBe(1); expect(app.state).toBe(1); });
      it('checks only the call', () => { stub(1); expect(stub).toHaveBeenCalledWith(1); });
      it('may throw', () => { if (app.state) throw new Error(); expect(stub()).toBe(1); });
      it.skip('is off', () => { expect(stub()).toBe(1); });`,
  });
});

describe('only-asserts-called', () => {
  const MAILER = `${APP} const mailer = { send: vi.fn(), close: vi.fn(), reset: vi.fn() };`;
  const CALLED = 'expect(mailer.send).toHaveBeenCalled();';
  findsWhatIsMarked(projectOf, {
    'test/called.test.js': `${MAILER}
      import { sent } from './helpers.js'; import { checkedOut } from './builders.js';
      const shut = vi.fn(), other = { close: shut }, mockClose = vi.fn(), closeSpy = vi.fn(), logger = { info: vi.fn() };
      it('a', () => { app.run(mailer); ${CALLED} }); // ! only-asserts-called
      it('b', () => { app.run(mailer); expect(mailer.send).toBeCalledTimes(2); }); // ! only-asserts-called
      it('c', () => { app.run(mailer); app.run(mailer); ${CALLED} }); // ! only-asserts-called
      it('d', () => { app.verify(checkedOut()); ${CALLED} }); // ! only-asserts-called
      it('e', () => { app.run(); expect(unknown).toHaveBeenCalled(); }); // ! only-asserts-called
      it('sends once it runs', () => { app.run(mailer); expect(mailer.send).toBeCalledTimes(1); }); // ! only-asserts-called
      it('sends only once', () => { app.run(mailer); expect(mailer.send).toBeCalledTimes(1); });
      it('counts ticks', () => { app.run(mailer); vi.advanceTimersByTime(9); expect(mailer.send).toBeCalledTimes(2); });
      it('counts retries', () => { mailer.send.mockRejectedValue(1); app.run(mailer); expect(mailer.send).toBeCalledTimes(2); });
      it('counts none', () => { app.run(mailer); expect(mailer.send).toHaveBeenCalledTimes(0); });
      it('counts by a rule', () => { app.run(mailer); expect(mailer.send).toHaveBeenCalledTimes(rows.length); });
      it('also checks the result', () => { expect(app.run(mailer)).toBe(1); ${CALLED} });
      it('takes nothing', () => { app.run(mailer); expect(mailer.reset).toHaveBeenCalled(); });
      it('takes nothing by its key', () => { app.run(other); expect(shut).toHaveBeenCalled(); });
      it('takes nothing by its prefix', () => { app.run(); expect(mockClose).toHaveBeenCalled(); });
      it('takes nothing by its suffix', () => { app.run(); expect(closeSpy).toHaveBeenCalled(); });
      it('logs', () => { app.run(logger); expect(logger.info).toHaveBeenCalled(); });
      it('asserts in a helper', () => { app.run(mailer); sent(mailer.send); ${CALLED} });
      const local = () => { expect(app.state).toBe(1); };
      it('asserts in its own helper', () => { app.run(mailer); local(); ${CALLED} });
      it('is negated', () => { app.run(mailer); expect(mailer.send).resolves.toHaveBeenCalled(); });
      it('asserts by a query', () => { app.run(mailer); screen.getByText('a'); ${CALLED} });
      it('asserts by a library', () => { app.run(mailer); assert.ok(1); ${CALLED} });`,
    'test/hooked.test.js': `${MAILER}
      afterEach(() => { expect(app.state).toBe(1); });
      it('a', () => { app.run(mailer); ${CALLED} });`,
  });
});

describe('unresolved-mock', () => {
  const paths = { '@/*': ['src/*'], config: ['src/config.ts'] };
  const around = {
    'tsconfig.json': JSON.stringify({ compilerOptions: { paths } }),
    'src/button.ios.ts': '',
    'src/gone.test.ts': '',
    'src/uses.ts': "import './generated.js'; import 'vscode';",
    'types.d.ts': "declare module 'injected';",
  };
  findsWhatIsMarked((tests) => projectOf({ ...around, ...tests }), {
    'test/paths.test.js': `vi.mock('@/missing'); // ! unresolved-mock
      vi.mock('config'); // ! unresolved-mock
      vi.mock('../src/gone'); // ! unresolved-mock
      vi.mock('../nowhere/generated.js'); // ! unresolved-mock
      vi.mock('../src/button'); vi.mock('@/button'); vi.mock('../src/generated'); vi.mock('../src/models');
      vi.mock('vscode'); vi.mock('injected'); vi.mock('./look.css'); vi.mock('#internal'); vi.mock('./a?raw');`,
  });
  findsWhatIsMarked((tests) => projectOf({ ...around, 'vite.config.ts': 'export default { alias };', ...tests }), {
    'test/aliases.test.js': `vi.mock('maybe-an-alias'); vi.mock('config/more');
      vi.mock('@/missing'); // ! unresolved-mock`,
  });
});

describe('needless-mock', () => {
  const pure = (name: string) => ({
    [`src/${name}.ts`]: 'export const of = (n: number) => n * 2; export const LIMIT = 1;',
  });
  const sources = Object.assign({}, ...['sum', 'fails', 'wraps', 'limit', 'logger', 'manual', 'empty'].map(pure), {
    'src/__mocks__/manual.ts': '',
    'src/fees.ts': `export class Fees { feeFor(cents: number) { return cents * 2; } }
      export class Cart { constructor(fees: Fees) {} }`,
  });
  findsWhatIsMarked((tests) => folderWith({ ...sources, ...tests }), {
    'test/modules.test.ts': `import * as fails from '../src/fails.js'; import * as wraps from '../src/wraps.js';
      ${['sum', 'limit', 'logger', 'manual', 'empty'].map((name) => `import '../src/${name}.js';`).join(' ')}
      vi.mock('../src/sum.js', () => ({ __esModule: true, of: vi.fn() })); // ! needless-mock
      vi.mock('../src/fails.js'); fails.of.mockImplementation(() => { throw new Error(); });
      vi.mock('../src/wraps.js'); wraps.of.mockImplementation(other);
      vi.mock('../src/limit.js', () => ({ of: vi.fn(), LIMIT: 2 }));
      vi.mock('../src/logger.js'); vi.mock('../src/manual.js'); vi.mock('../src/empty.js', () => ({}));`,
    'test/objects.test.ts': `import { mock } from 'vitest-mock-extended'; import { Cart, Fees } from '../src/fees.js';
      const library = mock<Fees>(); // ! needless-mock
      new Cart({ feeFor: vi.fn() } as any); // ! needless-mock
      const failing = mock<Fees>(); failing.feeFor.mockImplementation(() => { throw new Error(); });
      const untyped = mock();
      new Cart({ feeFor: vi.fn() });
      new Cart({ feeFor: (cents) => other(cents) });
      new Cart({ feeFor() { throw 1; } });
      new Cart({ feeFor: () => 5, extra() { throw 1; } } as any);
      new Cart({ feeFor: vi.fn().mockImplementation(() => Promise.reject(1)) }); // ! lying
      new Cart({ feeFor: () => 5 }); // ! needless-mock`,
  });
});

it('warns, with what is wrong and what to do', async () => {
  const { findings } = await checkStatically(
    projectOf({
      'test/a.test.js': `${APP} const stub = vi.fn(() => 1);
        it('runs', () => { vi.spyOn(app, 'run').mockReturnValue(1); expect(app.run()).toBe(1); });
        it('asks', () => { expect(stub()).toBe(1); });
        it('calls', () => { app.run(); expect(mailer.send).toHaveBeenCalled(); });
        vi.mock('./gone');`,
      'src/sum.ts': 'export const sum = (n: number) => n + 1;',
      'test/b.test.js': "import { sum } from '../src/sum.js'; vi.mock('../src/sum.js'); sum.mockReturnValue(1);",
    }),
  );
  expect(findings[0]).toMatchObject({
    kind: 'rule',
    severity: 'warn',
    confidence: 'likely',
    quiet: false,
    mutantIds: [],
  });
  expect(findings.map(({ double, message, advice }) => [double.name, message, advice])).toEqual([
    [
      'app.run',
      expect.stringContaining('"runs" calls the mock of app.run'),
      expect.stringContaining('Remove this stub'),
    ],
    ['asks', expect.stringContaining('calls stub itself'), expect.stringContaining('the code that uses stub')],
    ['calls', expect.stringContaining('that mailer.send was called'), expect.stringContaining('expect(mailer.send).')],
    ['./gone', expect.stringContaining('answers to ./gone'), expect.stringContaining('Correct the path')],
    [
      '../src/sum.js',
      expect.stringContaining('../src/sum.js only computes'),
      expect.stringContaining('Remove the mock'),
    ],
  ]);
});
