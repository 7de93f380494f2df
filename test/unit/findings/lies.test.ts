import { describe, expect, it } from 'vitest';
import { folderWith } from '../../support/folder.js';
import { JEST_SOURCES, ON_JEST, ON_VITEST, SOURCES, VI } from '../../support/marked-cases.js';
import { findsWhatIsMarked, checkStatically } from '../../support/marked.js';

const MANIFEST = { 'package.json': JSON.stringify({ dependencies: { vitest: '*', picocolors: '*' } }) };
const STORE = `${VI} import { Store, load, size } from '../src/store.js'; import { Users } from '../src/users.js';`;
const onVitest = (tests) => folderWith({ ...MANIFEST, ...SOURCES, ...tests });

describe('on Vitest', () => {
  findsWhatIsMarked(onVitest, {
    ...ON_VITEST,
    'test/answers.test.ts': `${STORE}
      const later = async () => 1, soon = () => later(), text = () => 'a', rows = { list: [1] };
      const counts = (count: unknown) => count;
      new Users({ count: vi.fn().mockRejectedValue(new Error()) } as any); // ! lying
      new Users({ count: vi.fn(() => Promise.resolve(1)) } as any); // ! lying
      new Users({ count: vi.fn(() => new Promise(() => {})) } as any); // ! lying
      new Users({ count: vi.fn(() => new Date()) } as any); // ! lying
      new Users({ count: vi.fn(() => \`1\`) } as any); // ! lying
      new Users({ count: vi.fn(() => true) } as any); // ! lying
      new Users({ count: vi.fn(() => 1n) } as any); // ! lying
      new Users({ count: vi.fn().mockImplementationOnce(text) } as any); // ! lying
      new Users({ count: vi.fn().mockReturnValue(rows.list) } as any); // ! lying
      new Users({ count() { if (rows) return 1; return {}; } } as any); // ! lying
      new Users({ find: vi.fn(() => Promise.resolve(-1)) } as any); // ! lying
      new Users({ find: vi.fn(async () => 'a') } as any); // ! lying
      new Users({ count: vi.fn(() => -1) } as any);
      new Users({ count: vi.fn(() => new Number(1)) } as any);
      new Users({ count: vi.fn(() => counts('1')) } as any);
      new Users({ count: vi.fn(() => rows.list.length) } as any);
      new Users({ count() { [1].map(() => { return 'a'; }); return 1; } } as any);
      new Users({ find: vi.fn(() => ({ then() {} })) } as any);
      new Users({ find: vi.fn(() => Promise.reject('no')) } as any);
      new Users({ find: vi.fn().mockReturnValue(soon()) } as any);
      new Users({ find: vi.fn(function* () { return 1; }) } as any);`,
    'test/places.test.ts': `${STORE}
      const declared: Store = { count: vi.fn().mockReturnValue('a') }; // ! lying
      let assigned: Store;
      assigned = { gone: vi.fn() } as any; // ! lying
      const cast = <Store>{ gone: vi.fn() }; // ! lying
      const providers = [{ provide: Store, useFactory: () => ({ gone: vi.fn() }) }]; // ! lying
      module.overrideProvider(Store).useValue({ gone: vi.fn() }); // ! lying
      const nested = { inner: { gone: vi.fn() } } as { inner: Store }; // ! lying
      const byToken = [{ provide: 'store', useValue: { gone: vi.fn() } }];
      new Users({ _calls: vi.fn(), mockClear: vi.fn(), then: vi.fn(), default: vi.fn() } as any);
      new Users({ exec: vi.fn(), find() { return this; } } as any);
      const chain = { exec: vi.fn(), flush: vi.fn() };
      chain.flush.mockReturnValue(chain);
      new Users(chain as any);
      const real = new Store();
      real.count = vi.fn().mockReturnValue('a'); // ! lying`,
    'test/added.test.ts': `${STORE}
      const store = Object.assign(new Store(), { extra() {} });
      vi.spyOn(new Store() as any, 'extra');`,
    'test/stubbings.test.ts': `${VI}
      import * as store from '../src/store.js'; import { given } from './given.js';
      vi.mock('../src/store.js'); // ! lying lying
      const size = vi.mocked(store.size) as any;
      size.mockClear().mockReturnValue('big');
      const { load } = await import('../src/store.js');
      (load as Mock).mockResolvedValue(1);
      function arrange(real: store.Store) {
        (real.count as Mock).mockReturnValue('a'); // ! lying
      }`,
    'test/scopes.test.ts': `${STORE}
      let answer = 'text';
      answer = 1 as any;
      new Users({ count: () => answer } as any);
      const shadowed = 'text';
      ((shadowed) => new Users({ count: () => shadowed } as any))(1);
      try {} catch (shadowed) { new Users({ count: () => shadowed } as any); }
      for (const shadowed of [1]) new Users({ count: () => shadowed } as any);
      new Users({ count: () => shadowed } as any); // ! lying
      let perSuite;
      describe('a', () => {
        it('a', () => { new Users({ count: () => perSuite } as any); }); // ! lying
        beforeEach(() => { perSuite = 'text'; });
      });
      describe('b', () => {
        beforeEach(() => { perSuite = 1; });
        it('b', () => { new Users({ count: () => perSuite } as any); });
      });`,
  });
});

describe('on Jest', () => {
  findsWhatIsMarked((tests) => folderWith({ ...JEST_SOURCES, ...tests }, 'jest'), ON_JEST);
});

// Types load only for a file that leaves something open, so each of these stands alone in its file.
describe('a lie that the compiler cannot see', () => {
  const lies = [
    "vi.mock('../src/store.js', () => ({ gone: 1 })); // ! lying",
    "vi.mock('../src/store.js', () => ({ Store: { gone: vi.fn() } })); // ! lying",
    "const store = { count: vi.fn() }; new Users(store); store.count.mockReturnValue('a'); // ! lying",
    'const store: any = { gone: vi.fn() }; new Users(store); // ! lying',
    "let store: Store; store = { count: vi.fn().mockReturnValue('a') }; // ! lying",
    'const all: { inner: Store } = { inner: { gone: vi.fn() } as any }; // ! lying',
    "const store: any = new Store(); vi.spyOn(store, 'gone'); // ! lying",
    "vi.spyOn(new Store(), 'count').mockReturnValue('a' as any); // ! lying",
    "vi.spyOn(new Store(), 'count').mockResolvedValue(1); // ! lying",
    "const store = new Store(); store.count = vi.fn(() => 'a'); // ! lying",
    'const count = vi.mocked(new Store().count); count.mockClear().mockResolvedValue(1); // ! lying',
    "const { size: mock } = await vi.importMock('../src/store.js'); mock.mockResolvedValue(1); // ! lying",
    'function make() { return { gone: vi.fn() }; } new Users(make() as any); // ! lying',
  ];
  findsWhatIsMarked(onVitest, {
    ...Object.fromEntries(lies.map((lie, index) => [`test/${index}.test.ts`, `${STORE}\n${lie}`])),
    'test/untyped.test.js':
      "import { Store } from '../src/store.js'; vi.spyOn(new Store(), 'count').mockReturnValue('a'); // ! lying",
  });
});

describe('what only looks like a lie', () => {
  findsWhatIsMarked(onVitest, {
    'test/honest.test.ts': `${STORE}
      const later = async () => ({ id: 'a', rows: [] }), viaLater = () => later(), awaited = await Promise.resolve(1);
      new Users({ count: vi.fn().mockReturnValue(awaited) } as any);
      new Users({ find: vi.fn().mockReturnValue(later()) } as any);
      new Users({ find: vi.fn().mockReturnValue(viaLater()) } as any);
      function either(flag) { if (flag) return 'a'; return 1; }
      new Users({ count: vi.fn().mockReturnValue(either(false)) } as any);
      let sum = 'a'.length; sum += 'b';
      new Users({ count: vi.fn().mockReturnValue(sum) } as any);
      const shared = { count: vi.fn(), feeFor: vi.fn() };
      new Users(shared as any);
      new (await import('../src/fees.js')).Cart(shared as any);
      expect(new Users(new Store())).toEqual({ gone: vi.fn() });
      vi.mock('../src/store.js', () => ({ Store: { helper: 1 } }));`,
  });
});

it('says what is missing, from a module or from a type', async () => {
  const { findings } = await checkStatically(
    onVitest({
      'test/a.test.ts': `${STORE} vi.mock('../src/store.js', () => ({ save: vi.fn() })); new Users({ drop: vi.fn() } as any);`,
    }),
  );
  expect(findings.map(({ message, advice }) => `${message} ${advice}`)).toEqual([
    '../src/store.js has no export named save, but the mock does. It is quiet because no code that these tests lead to was seen to use it. Remove save from the mock, or give it the name that the real one has.',
    'Store has no member named drop, but the mock does. It is quiet because no code that these tests lead to was seen to use it. Remove drop from the mock, or give it the name that the real one has.',
  ]);
});

it('loads no types where the text leaves nothing open, and names a file that it cannot parse', async () => {
  const result = await checkStatically(
    onVitest({
      'test/plain.test.ts': `${STORE}
        import { Cart } from '../src/fees.js';
        vi.mock('../src/store.js', () => ({ load: vi.fn() }));
        new Cart({ feeFor: vi.fn() });
        new Users({ count: () => 1, flush: vi.fn(() => 1) });
        vi.spyOn(new Store(), 'count').mockReturnValue(1);
        vi.mocked(new Store().count).mockReturnValue(1);`,
      'test/broken.test.ts': 'it(',
    }),
  );
  expect(result).toEqual({
    findings: [],
    loadedTypes: false,
    notices: [expect.stringContaining('test/broken.test.ts was not read')],
  });
});

it('does load them where the compiler was silenced', async () => {
  const text = `${STORE}\n// @ts-expect-error\nnew Users({ count: () => 'a' });`;
  expect((await checkStatically(onVitest({ 'test/a.test.ts': text }))).findings).toMatchObject([{ kind: 'lying' }]);
});
