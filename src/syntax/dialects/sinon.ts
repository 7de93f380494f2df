import { dottedName } from '../tree.js';
import type { MockDialect } from './dialect.js';

/** Sinon's doubles are named where a Vitest or Jest project uses them. Its answers and assertions are not read. */
export const sinon: MockDialect = {
  modules: ['sinon'],
  readCall(call) {
    const name = dottedName(call.callee);
    const replacesMember = call.arguments.length >= 2;
    if (name === 'sinon.stub' || name === 'sinon.spy')
      return replacesMember ? { is: 'spy', isStubbed: name === 'sinon.stub' } : { is: 'mock' };
    if (name === 'sinon.fake') return { is: 'mock' };
    return name === 'sinon.createStubInstance' ? { is: 'library' } : undefined;
  },
};
