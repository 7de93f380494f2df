import type { MockCall, WritableDialect } from './dialect.js';
import { SHARED_API, sharedReader } from './jest-like/read.js';
import { sharedWriter } from './jest-like/write.js';

const API: Record<string, MockCall> = {
  ...SHARED_API,
  createMockFromModule: { is: 'library' },
  unstable_mockModule: { is: 'module-mock', isHoisted: true },
  dontMock: { is: 'module-unmock' },
  requireActual: { is: 'module-load', isReal: true },
  requireMock: { is: 'module-load', isReal: false },
};

export const jest: WritableDialect = {
  modules: ['@jest/globals'],
  ...sharedReader(['jest'], API),
  typesCheckPromises: true,
  write: {
    ...sharedWriter('jest'),
    typeOf: { mock: 'jest.Mock', spy: 'jest.SpyInstance' },
    forFactory: (value) => value,
    apiModule: '@jest/globals',
    // `jest.mocked` came late in Jest 27.
    asMock: (expression, runnerMajor = Infinity) =>
      runnerMajor < 28 ? `(${expression} as jest.Mock)` : `jest.mocked(${expression})`,
    importedMockFitsAnyFunction: false,
    clock: {
      freeze: (date, _withTimers, runnerMajor) =>
        runnerMajor < 28
          ? ["jest.useFakeTimers('modern');", `jest.setSystemTime(${date});`]
          : [`jest.useFakeTimers({ now: ${date}, doNotFake: ['nextTick', 'queueMicrotask', 'setImmediate'] });`],
      next: 'jest.advanceTimersToNextTimer()',
      thaw: 'jest.useRealTimers()',
    },
    failingTest: (keyword) => `${keyword}.failing`,
    mockModule: (path, factory, format) =>
      `jest.${format === 'esm-unhoisted' ? 'unstable_mockModule' : 'mock'}(${path}, ${factory})`,
    realExports: (path, isTypeScript) => ({
      factoryHead: '()',
      expression: `jest.requireActual${isTypeScript ? '<object>' : ''}(${path})`,
    }),
    // Jest compiles ES modules to CommonJS, where only this flag tells a default export from a field named `default`.
    defaultExportFields: (format) => (format === 'esm' ? ['__esModule: true'] : []),
  },
};
