import { expect, it } from 'vitest';
import { rolesIn } from '../../src/project/roles.js';
import { folderWith } from '../support/folder.js';

const ROLES = {
  'src/rules/needless-mock.ts': 'source',
  'src/render/test.ts': 'source',
  'src/sport/next_fixture.ts': 'source',
  'src/only-tests-use-this-mock.ts': 'test',
  'src/other/test.ts': 'test',
  'src/store.mock.ts': 'test',
  'src/mocks/server-stub.ts': 'test',
  'src/spying-mock.ts': 'test',
};

const roleOf = rolesIn(
  folderWith({
    ...Object.fromEntries(Object.keys(ROLES).map((file) => [file, ''])),
    'src/spying-mock.ts': 'export const spy = vi.fn();',
    'src/main.test.ts': "import './only-tests-use-this-mock.js';",
    'src/main.ts': `import './rules/needless-mock.js'; import './render/test'; import '@/sport/next_fixture';
      import './store.mock'; import './mocks/server-stub'; import './spying-mock'; import 'node:test';`,
  }),
);

it.each(Object.entries(ROLES))('takes %s, by its name and who imports it, for %s', (file, role) => {
  expect(roleOf(file)).toBe(role);
});
