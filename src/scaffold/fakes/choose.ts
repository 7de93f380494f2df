import { sortBy } from '../../domain/collections.js';
import type { FakePackage, FakeWriter, Setting } from './fake-writer.js';
import { golevelup } from './golevelup.js';
import { mockExtended } from './mock-extended.js';
import { nodeTestFakes } from './node-test.js';
import { plainFakes } from './plain.js';
import { sinonFakes } from './sinon.js';
import { supportFile } from './support-file.js';
import { jestWhen, vitestWhen } from './when.js';

/** The libraries on which neither the support file nor the packages below can build. */
const BY_MODULE: Partial<Record<string, (setting: Setting) => FakeWriter>> = {
  sinon: sinonFakes,
  'node:test': nodeTestFakes,
};

/** A project has at most one way to make objects, and one to give answers. */
const OBJECT_MAKERS = [mockExtended, golevelup];
const ANSWER_GIVERS = [vitestWhen, jestWhen];

/** A project that uses one of these has a way to make fakes, and gets the runner's mocks rather than a support file. */
const OTHER_LIBRARY =
  /^(ts-mockito|@typestrong\/ts-mockito|typemoq|testdouble|moq\.ts|strong-mock|@fluffy-spoon\/substitute|@suites\/|@automock\/|ts-jest-mocker|ng-mocks|sinon)/;

/** The names that the ways bring into a test file, beside those of the support file. */
export const FAKE_NAMES =
  'mock mockDeep MockProxy DeepMockProxy createMock DeepMocked thrownBy rejectionOf withTimersRun'.split(' ');

/** How the project's tests make their fakes. */
export interface FakingHabits {
  hasSupportFile: boolean;
  /** Whether any test makes a mock function, a spy or a module mock with the runner's own API. */
  usesRunnerMocks: boolean;
  /** What the tests import, once for each file that does. */
  specifiers: string[];
}

export function chooseFakes(
  { hasSupportFile, usesRunnerMocks, specifiers }: FakingHabits,
  setting: Setting,
): FakeWriter {
  const { api, imports } = setting.style.write;
  const own = BY_MODULE[imports?.find(({ name }) => name === api)?.module ?? ''];
  if (own) return own(setting);
  if (hasSupportFile) return supportFile;
  // An object is made from its type, which JavaScript cannot name.
  const kinds = [setting.style.isTypeScript ? OBJECT_MAKERS : [], ANSWER_GIVERS];
  const used = kinds.flatMap((packages) => mostImported(packages, specifiers) ?? []);
  const hasOwnWay = used.length > 0 || usesRunnerMocks || specifiers.some((specifier) => OTHER_LIBRARY.test(specifier));
  if (!hasOwnWay) return supportFile;
  return used.reduce((base, { way, name }) => way.extend(base, name), plainFakes(setting));
}

function mostImported(packages: FakePackage[], specifiers: string[]): { way: FakePackage; name: string } | undefined {
  const found = packages.flatMap((way) =>
    way.names.filter((name) => specifiers.includes(name)).map((name) => ({ way, name })),
  );
  return sortBy(found, ({ name }) => -specifiers.filter((specifier) => specifier === name).length)[0];
}
