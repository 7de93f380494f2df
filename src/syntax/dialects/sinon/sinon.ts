import { dottedName } from '../../tree.js';
import { chaiExpect } from '../chai/styles.js';
import type { WritableDialect } from '../dialect.js';
import { sinonWriter } from './write.js';

export const sinon: WritableDialect = {
  modules: ['sinon'],
  package: 'sinon',
  isUsedIn: (text, specifiers) => specifiers.includes('sinon') || /\bsinon\.\w/.test(text),
  write: sinonWriter(chaiExpect),
  writeWith: sinonWriter,
  readCall(call) {
    const name = dottedName(call.callee);
    const replacesMember = call.arguments.length >= 2;
    if (name === 'sinon.stub' || name === 'sinon.spy')
      return replacesMember ? { is: 'spy', isStubbed: name === 'sinon.stub' } : { is: 'mock' };
    if (name === 'sinon.fake') return { is: 'mock' };
    return name === 'sinon.createStubInstance' ? { is: 'library' } : undefined;
  },
};
