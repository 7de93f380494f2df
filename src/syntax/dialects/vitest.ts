import type { MockCall, WritableDialect } from './dialect.js';
import { SHARED_API, sharedReader } from './jest-like/read.js';
import { sharedWriter } from './jest-like/write.js';

const API: Record<string, MockCall> = {
  ...SHARED_API,
  mockObject: { is: 'library' },
  doUnmock: { is: 'module-unmock' },
  importActual: { is: 'module-load', isReal: true },
  importMock: { is: 'module-load', isReal: false },
  hoisted: { is: 'hoisting' },
};

const TIMERS = "'setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'";

export const vitest: WritableDialect = {
  modules: ['vitest'],
  ...sharedReader(['vi', 'vitest'], API),
  typesCheckPromises: false,
  write: {
    ...sharedWriter('vi'),
    typeOf: { mock: 'Mock', spy: 'MockInstance' },
    forFactory: (value) => `vi.hoisted(() => ${value})`,
    apiModule: 'vitest',
    importedMockFitsAnyFunction: true,
    stubGlobal: (key, value) => ({ stub: `vi.stubGlobal(${key}, ${value})`, restore: 'vi.unstubAllGlobals()' }),
    clock: {
      freeze: (date, withTimers) => [
        `vi.useFakeTimers({ now: ${date}, toFake: ['Date'${withTimers ? `, ${TIMERS}` : ''}] });`,
      ],
      next: 'vi.advanceTimersToNextTimer()',
      thaw: 'vi.useRealTimers()',
    },
    failingTest: (keyword) => `${keyword}.fails`,
    mockModule: (path, factory) => `vi.mock(${path}, ${factory})`,
    realExports: (_, isTypeScript) => ({
      factoryHead: 'async (importOriginal)',
      expression: `(await importOriginal${isTypeScript ? '<object>' : ''}())`,
    }),
    defaultExportFields: () => [],
  },
};
