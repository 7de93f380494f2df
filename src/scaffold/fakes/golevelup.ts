import type { FakePackage } from './fake-writer.js';

export const golevelup: FakePackage = {
  names: ['@golevelup/ts-jest', '@golevelup/ts-vitest'],
  extend: (base, name) => ({
    ...base,
    imports: { ...base.imports, createMock: name, DeepMocked: name },
    library: {
      make: (type, data = '') => `createMock<${type}>(${data})`,
      typeOf: (type) => `DeepMocked<${type}>`,
    },
  }),
};
