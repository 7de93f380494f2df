// The mock functions of `node:test`, in object literals.
import { quote } from '../../domain/calls/render.js';
import { splitMember, type FakeWriter, type Setting } from './fake-writer.js';
import { standaloneFakes } from './standalone.js';

export function nodeTestFakes(setting: Setting): FakeWriter {
  return {
    ...standaloneFakes(setting),
    stubMember(path) {
      const [holder, key] = splitMember(path);
      // Without an implementation, the real one would run.
      return {
        before: [`mock.method(${holder}, ${quote(key)}, () => undefined);`],
        after: [`${this.asMock(path)}.mock.restore();`],
      };
    },
  };
}
