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
  'jest.preset.js': 'other',
  'tailwind.config.js': 'other',
  'libs/x/jest.config.ts': 'other',
  'libs/x/codegen.config.ts': 'other',
  'libs/x/.eslintrc.js': 'other',
  'libs/x/src/x.stories.tsx': 'other',
  'config/webpack.prod.js': 'other',
  'config/vitest.e2e.config.mts': 'other',
  'libs/x/src/x.config.ts': 'source',
  'src/app.config.ts': 'source',
  'src/config/database.config.ts': 'source',
  'src/config/next-auth.config.ts': 'source',
  'src/.server/session.ts': 'source',
  'site.config.ts': 'source',
  'sample/dogs/src/dog.ts': 'other',
  'src/sample/take.ts': 'source',
};

const roleOf = rolesIn(
  folderWith({
    ...Object.fromEntries(Object.keys(ROLES).map((file) => [file, ''])),
    'src/spying-mock.ts': 'export const spy = vi.fn();',
    'src/main.test.ts': "import './only-tests-use-this-mock.js';",
    'src/main.ts': `import './rules/needless-mock.js'; import './render/test'; import '@/sport/next_fixture';
      import './store.mock'; import './mocks/server-stub'; import './spying-mock'; import 'node:test';
      import '../tailwind.config.js'; import '../site.config'; import './config/next-auth.config';`,
  }),
);

it.each(Object.entries(ROLES))('takes %s, by its name and who imports it, for %s', (file, role) => {
  expect(roleOf(file)).toBe(role);
});
