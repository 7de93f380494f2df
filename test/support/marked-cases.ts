// Test files with their findings marked. They are read once with the runners' real types, and once without.

export const SOURCES = {
  'src/store.ts': `import fs from 'node:fs';
    export interface Query extends PromiseLike<string[]> { limit(n: number): Query }
    export async function load(id: string): Promise<string> { return fs.promises.readFile(id, 'utf8'); }
    export function size(id: string): number { return fs.statSync(id).size; }
    export function remove(id: string): void { fs.rmSync(id); }
    export function query(): Query { throw new Error(fs.realpathSync('.')); }
    export async function* scan(): AsyncGenerator<string> { yield* fs.readdirSync('.'); }
    export class Store {
      async find(id: string): Promise<{ id: string; name: string } | null> { return JSON.parse(await load(id)); }
      count(): number { return this.secret(); }
      flush(): void { remove('.'); }
      private secret(): number { return size('.'); }
    }`,
  'src/users.ts': `import type { Store } from './store.js';
    export class Users {
      constructor(private store: Store) {}
      find(id: string) { return this.store.find(id); }
      close() { this.store.flush(); }
    }`,
  'src/tax.ts': `export const taxOn = (cents: number): number => Math.round(cents * 0.2);
    export const label = (cents: number): string => cents.toFixed(2);`,
  'src/fees.ts': `export class Fees { feeFor(cents: number): number { return cents > 100 ? 0 : 5; } }
    export class Cart { constructor(private fees: Fees) {} total(cents: number) { return cents + this.fees.feeFor(cents); } }`,
  'src/clock.ts': `export const today = (): string => new Date().toISOString();`,
  'src/greeting.ts': `import { today } from './clock.js'; export const greet = (): string => today();`,
  'src/ids.ts': `let last = 0; export const nextId = (): number => ++last;`,
  'src/retry.ts': `export const retry = (run: () => number): number => run();`,
  'src/barrel.ts': `export * from 'not-typed'; export const url = process.env.URL;`,
};
export const VI = `import { beforeEach, expect, it, vi, type Mock } from 'vitest';`;

export const ON_VITEST = {
  'test/factories.test.ts': `${VI}
        import '../src/store.js'; import '../src/barrel.js'; import 'node:os';
        const { size } = vi.hoisted(() => ({
          size: vi.fn(), // ! lying
        }));
        vi.mock(import('../src/store.js'), () => ({
          __esModule: true,
          default: {},
          load: vi.fn(() => 'text'), // ! lying
          save: vi.fn(), // ! lying
          size,
          remove: async () => {},
          query: () => ({ limit: vi.fn() }),
          scan: () => ['a'],
        }));
        vi.mock('../src/barrel.js', () => ({ anything: vi.fn() }));
        vi.mock('node:os', () => ({
          default: { hostname: () => 'here' },
          homedir: () => 7, // ! lying
          nope: vi.fn(), // ! lying
        }));
        size.mockResolvedValueOnce(1);`,
  'test/automock.test.ts': `${VI}
        import { load, size } from '../src/store.js';
        vi.mock('../src/store.js'); // ! lying
        (size as Mock).mockReturnValue('big');
        vi.mocked(size).mockResolvedValue(1);
        vi.mocked(load).mockReturnValue(undefined as any);
        const text = async () => 'text';
        (load as Mock).mockReturnValue(text());`,
  'test/objects.test.ts': `${VI}
        import { Store } from '../src/store.js'; import { Users } from '../src/users.js';
        new Users({
          find: vi.fn().mockResolvedValue([]), // ! lying
          count: async () => 1, // ! lying
          destroy: vi.fn(), // ! lying
          secret: vi.fn(),
          helper() {},
        } as any);
        const honest = { find: vi.fn().mockResolvedValue({ id: 'a' }), rewind: vi.fn() };
        new Users(honest as unknown as Store);
        honest.find.mockResolvedValueOnce(null);
        honest.rewind();
        const fluent = { find: vi.fn().mockReturnThis(), exec: vi.fn() } as unknown as Store;
        const provided = {
          count: vi.fn(), // ! lying
          lookup: vi.fn(), // ! lying
        };
        const providers = [{ provide: Store, useValue: provided }];
        vi.spyOn(provided, 'count').mockReturnValue(null);
        const store = new Store();
        vi.spyOn(store as any, 'nope'); // ! lying
        vi.spyOn(store as any, 'secret').mockReturnValue(1);
        vi.spyOn(store, 'count').mockResolvedValue(1); // ! lying
        vi.spyOn(globalThis, 'Date').mockImplementation(() => new Date(0) as any);`,
  'test/tax.test.ts': `${VI}
        import { taxOn } from '../src/tax.js';
        vi.mock('../src/tax.js'); // ! subject-mocked
        it('taxes', () => { vi.mocked(taxOn).mockReturnValue(2); expect(taxOn(10)).toBe(2); });`,
  'test/partial/tax.test.ts': `${VI}
        import { taxOn } from '../../src/tax.js';
        vi.mock('../../src/tax.js', async (original) => ({ ...(await original<object>()), label: vi.fn() }));
        it('taxes', () => { expect(taxOn(10)).toBe(2); });`,
  'test/assertions.test.ts': `${VI}
        import { Store } from '../src/store.js'; import { Users } from '../src/users.js';
        const store = { find: vi.fn(), flush: vi.fn() };
        const users = new Users(store as any);
        const expectSent = () => expect(store.find).toHaveBeenCalledWith('a');
        it('stubs its act', () => {
          const real = new Store();
          vi.spyOn(real, 'count').mockReturnValue(1); // ! subject-mocked
          expect(real.count()).toBe(1);
        });
        it('stubs a neighbour', () => {
          const real = new Store();
          vi.spyOn(real as any, 'secret').mockReturnValue(1);
          expect(real.count()).toBe(1);
        });
        it('asks its stub', async () => { // ! asserts-own-stub
          store.find.mockResolvedValue({ id: 'a' });
          const user = await store.find('a');
          expect(user.id).toBe('a');
        });
        it('asks the code', async () => { expect(await users.find('a')).toBe(await store.find('a')); });
        it('calls', () => { users.find('a'); expect(store.find).toHaveBeenCalledOnce(); }); // ! only-asserts-called
        it('sends', () => { users.find('a'); expect(store.find).toHaveBeenCalledWith('a'); });
        it('does not call', () => { users.close(); expect(store.find).not.toHaveBeenCalled(); });
        it('has nothing to send', () => { users.close(); expect(store.flush).toHaveBeenCalled(); });
        it('counts', () => { users.find('a'); users.find('a'); expect(store.find).toHaveBeenCalledTimes(1); });
        it('has a helper', () => { users.find('a'); expect(store.find).toHaveBeenCalled(); expectSent(); });`,
  'test/needless.test.ts': `${VI}
        import { Cart } from '../src/fees.js';
        import '../src/tax.js'; import '../src/greeting.js'; import '../src/ids.js'; import '../src/retry.js';
        vi.mock('../src/tax.js'); // ! needless-mock
        vi.mock('../src/clock.js');
        vi.mock('../src/greeting.js');
        vi.mock('../src/ids.js');
        vi.mock('../src/retry.js');
        vi.mock('../src/users.js');
        new Cart({ feeFor: vi.fn(() => 5) }); // ! needless-mock
        new Cart({ feeFor: vi.fn(() => { throw new Error('no'); }) });`,
  'test/paths.test.ts': `${VI}
        vi.mock('../src/moved.js'); // ! unresolved-mock
        vi.mock('no-such-package'); // ! unresolved-mock
        vi.mock('virtual:routes', () => ({}));
        vi.mock('node:fs');
        vi.mock('picocolors');`,
};

export const JEST_SOURCES = {
  ...SOURCES,
  'package.json': JSON.stringify({ scripts: { test: 'jest' }, jest: { moduleNameMapper: { '^api$': './x' } } }),
  'src/legacy.js': `async function ping() { return process.env.UP; }\nmodule.exports = { ping };`,
  'src/dynamic.js': `exports.one = process.env.ONE;\nObject.assign(exports, process.env);`,
};

export const ON_JEST = {
  'test/common.test.js': `require('../src/legacy'); require('../src/dynamic');
        jest.mock('../src/legacy', () => ({
          ping: jest.fn(() => 'up'), // ! lying
          pong: jest.fn(), // ! lying
        }));
        jest.mock('../src/dynamic', () => ({ two: jest.fn() }));
        jest.mock('./absent', () => ({}), { virtual: true });
        jest.mock('./absent-too', () => ({})); // ! unresolved-mock
        jest.mock('api');`,
  'test/modules.test.ts': `import { jest } from '@jest/globals';
        const load = jest.fn<any>(); // ! lying
        jest.unstable_mockModule('../src/store.js', () => ({ load }));
        await import('../src/store.js');
        load.mockReturnValue('text');`,
};
