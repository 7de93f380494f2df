import { chaiExpect } from '../chai/styles.js';
import type { WritableDialect } from '../dialect.js';
import { readAssertion } from './read-assertion.js';
import { isMockMethod, readCall } from './read.js';
import { sinonWriter } from './write.js';

export const sinon: WritableDialect = {
  modules: ['sinon'],
  package: 'sinon',
  apiNames: ['sinon', 'sandbox'],
  isUsedIn: (text, specifiers) => specifiers.includes('sinon') || /\b(sinon\.\w|sandbox\.(stub|spy|fake)\b)/.test(text),
  readCall,
  readAssertion,
  isMockMethod,
  write: sinonWriter(chaiExpect),
  writeWith: sinonWriter,
};
