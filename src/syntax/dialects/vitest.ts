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

export const vitest: WritableDialect = {
  modules: ['vitest'],
  ...sharedReader(['vi', 'vitest'], API),
  typesCheckPromises: false,
  write: {
    ...sharedWriter('vi'),
    typeOf: { mock: 'Mock', spy: 'MockInstance' },
    forFactory: (value) => `vi.hoisted(() => ${value})`,
    apiModule: 'vitest',
    failingTest: (keyword) => `${keyword}.fails`,
    mockModule: (path, factory) => `vi.mock(${path}, ${factory})`,
    realExports: (_, isTypeScript) => ({
      factoryHead: 'async (importOriginal)',
      expression: `(await importOriginal${isTypeScript ? '<object>' : ''}())`,
    }),
    defaultExportFields: () => [],
  },
};
