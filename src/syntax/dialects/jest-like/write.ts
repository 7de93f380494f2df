import type { MockWriter } from '../dialect.js';
import { matchersFor } from './call-matchers.js';

const SETTERS = {
  returns: 'mockReturnValue',
  resolves: 'mockResolvedValue',
  rejects: 'mockRejectedValue',
  throws: 'mockImplementation',
  runs: 'mockImplementation',
};

/** What Vitest and Jest write alike, but for the name of their API. */
export function sharedWriter(
  api: string,
): Pick<
  MockWriter,
  'api' | 'mock' | 'spy' | 'clear' | 'asMock' | 'answer' | 'answerMethod' | 'assertCalledWith' | 'assertCalls'
> {
  return {
    api,
    mock: (implementation = '') => `${api}.fn(${implementation})`,
    spy: (holder, key) => `${api}.spyOn(${holder}, ${key})`,
    clear: (mock) => `${mock}.mockClear()`,
    asMock: (expression) => `${api}.mocked(${expression})`,
    answer: (mock, { how, value, isOnce }) =>
      `${mock}.${SETTERS[how]}${isOnce ? 'Once' : ''}(${how === 'throws' ? `() => { throw ${value}; }` : value})`,
    answerMethod: (how) => SETTERS[how],
    assertCalledWith: (mock, args) => `expect(${mock}).toHaveBeenCalledWith(${args})`,
    assertCalls: (mock, differences) => matchersFor(differences).map((matcher) => `expect(${mock}).${matcher}`),
  };
}
