// Sinon's stubs, in object literals.
import { quote } from '../../domain/calls/render.js';
import { splitMember, type FakeWriter, type Setting } from './fake-writer.js';
import { standaloneFakes } from './standalone.js';

export function sinonFakes(setting: Setting): FakeWriter {
  const { api } = setting.style.write;
  return {
    ...standaloneFakes(setting),
    stubMember(path) {
      const [holder, key] = splitMember(path);
      return { before: [`${api}.stub(${holder}, ${quote(key)});`], after: [`${api}.restore();`] };
    },
  };
}
