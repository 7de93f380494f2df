import type { MockWriter } from '../dialect.js';
import { expectWriter } from './assertions.js';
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
  | 'api'
  | 'mock'
  | 'spy'
  | 'clear'
  | 'reset'
  | 'callsTo'
  | 'assert'
  | 'asMock'
  | 'answer'
  | 'answerForKey'
  | 'answerMethod'
  | 'todo'
  | 'hasEach'
  | 'keepsHooksInFile'
  | 'resetModules'
  | 'assertCalledWith'
  | 'assertCalls'
> {
  return {
    api,
    mock: (implementation = '') => `${api}.fn(${implementation})`,
    spy: (holder, key) => `${api}.spyOn(${holder}, ${key})`,
    clear: (mock) => `${mock}.mockClear()`,
    reset: (mock) => `${mock}.mockReset()`,
    callsTo: (mock) => `${mock}.mock.calls`,
    assert: expectWriter,
    asMock: (expression) => `${api}.mocked(${expression})`,
    answer: (mock, { how, value, isOnce }) =>
      `${mock}.${SETTERS[how]}${isOnce ? 'Once' : ''}(${how === 'throws' ? `() => { throw ${value}; }` : value})`,
    answerForKey: (mock, key, value) => [
      `const usual = ${mock}.getMockImplementation();`,
      `${mock}.mockImplementation((key, ...rest) => (key === ${key} ? ${value} : usual?.(key, ...rest)));`,
    ],
    answerMethod: (how, isOnce) => `${SETTERS[how]}${isOnce ? 'Once' : ''}`,
    todo: (keyword, title) => `${keyword}.todo(${title})`,
    hasEach: true,
    keepsHooksInFile: true,
    resetModules: `${api}.resetModules()`,
    assertCalledWith: (mock, args) => `expect(${mock}).toHaveBeenCalledWith(${args})`,
    assertCalls: (mock, differences) => matchersFor(differences).map((matcher) => `expect(${mock}).${matcher}`),
  };
}
