// What the mock libraries have in common that come without an `expect`, and so have to catch errors themselves.
import type { FakeWriter, Setting } from './fake-writer.js';
import { plainFakes } from './plain.js';

/** Assertions read the error's fields. */
const CAUGHT = 'Error & Record<string, unknown>';

const THROWN_BY = `function thrownBy(act: () => unknown) {
  try {
    act();
  } catch (error) {
    return error as ${CAUGHT};
  }
  throw new Error('It did not throw.');
}`;

const REJECTION_OF = `async function rejectionOf(work: Promise<unknown>) {
  try {
    await work;
  } catch (error) {
    return error as ${CAUGHT};
  }
  throw new Error('It did not reject.');
}`;

export function standaloneFakes(setting: Setting): FakeWriter {
  const { write, isTypeScript } = setting.style;
  const plain = plainFakes(setting);
  return {
    ...plain,
    helpers: [
      { name: 'thrownBy', code: THROWN_BY },
      { name: 'rejectionOf', code: REJECTION_OF },
      ...plain.helpers.filter(({ name }) => name !== 'thrownBy'),
    ],
    assertsOnMockType: true,
    asMock: (path) => (isTypeScript ? write.asMock(path) : path),
    rejectionOf: (call) => `await rejectionOf(${call})`,
  };
}
