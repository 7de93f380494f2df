import type { WritableDialect } from '../dialect.js';
import { readAssertion, readCall, readModuleMock } from './read.js';
import { writer } from './write.js';

export const nodeTest: WritableDialect = {
  modules: ['node:test'],
  readCall,
  readAssertion,
  readModuleMock,
  typesCheckPromises: true,
  isUsedIn: (text) => /\bmock\.(fn|method|getter|module)\s*[(<]/.test(text),
  write: writer,
  // Its calls are checked with `node:assert`, which every project has, so its values are too.
  writeWith: () => writer,
};
