import type { FakePackage } from './fake-writer.js';

export const mockExtended: FakePackage = {
  names: ['jest-mock-extended', 'vitest-mock-extended'],
  extend: (base, name) => ({
    ...base,
    imports: { ...base.imports, mock: name, mockDeep: name, MockProxy: name, DeepMockProxy: name },
    library: {
      make: (type, data = '', isDeep) => `${isDeep ? 'mockDeep' : 'mock'}<${type}>(${data})`,
      typeOf: (type, isDeep) => `${isDeep ? 'DeepMockProxy' : 'MockProxy'}<${type}>`,
    },
  }),
};
