import { checksFor, type CallCheck } from '../call-checks.js';
import type { AssertionStyle, MockWriter } from '../dialect.js';
import { assertionsBeside, calledWith, matchersOf, spellCheck } from './assertions.js';

const SETTERS = { returns: 'returns', resolves: 'resolves', rejects: 'rejects', throws: 'throws', runs: 'callsFake' };
const ON_CALL = ['onFirstCall()', 'onSecondCall()', 'onThirdCall()'];
const TIMERS = "'setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'";

export function sinonWriter(assertions: AssertionStyle, api = 'sinon'): MockWriter {
  const matchers = matchersOf(api);
  return {
    api,
    imports: [{ name: api, module: 'sinon', form: 'default' }, ...assertions.imports],
    mock: (implementation) => `${api}.stub()${implementation ? `.callsFake(${implementation})` : ''}`,
    // What `${api}.spy` makes cannot be given an answer later.
    spy: (holder, key) => `${api}.stub(${holder}, ${key}).callThrough()`,
    refusesSecondSpy: true,
    clear: (mock) => `${mock}.resetHistory()`,
    reset: (mock) => `${mock}.reset()`,
    typeOf: { mock: `${api}.SinonStub`, spy: `${api}.SinonStub` },
    forFactory: (value) => value,
    asMock: (expression) => `(${expression} as ${api}.SinonStub)`,
    importedMockFitsAnyFunction: true,
    callsTo: (mock) => `${mock}.args`,
    stubGlobal: (key, value) => ({
      stub: `${api}.stub(globalThis, ${key}).value(${value})`,
      restore: `${api}.restore()`,
    }),
    clock: {
      freeze: (date, withTimers) => [
        `${api}.useFakeTimers({ now: ${date}, toFake: ['Date'${withTimers ? `, ${TIMERS}` : ''}] });`,
      ],
      next: `${api}.clock.next()`,
      thaw: `${api}.restore()`,
    },
    assert: assertionsBeside(api, assertions.write),
    answer: (mock, { how, value, isOnce, call = 0 }) =>
      `${mock}${isOnce ? `.${ON_CALL[call] ?? `onCall(${call})`}` : ''}.${SETTERS[how]}(${value})`,
    answerForKey: (mock, key, value) => [`${mock}.withArgs(${key}).returns(${value});`],
    answerMethod: (how) => SETTERS[how],
    tightenExpectation(difference) {
      const [check] = checksFor([difference], matchers) as [CallCheck];
      return check.on === 'count' ? `.exactly(${check.count})` : `.withExactArgs(${check.args.join(', ')})`;
    },
    assertCalledWith: (mock, args) => calledWith(api, mock, args),
    assertCalls: (mock, differences) => checksFor(differences, matchers).map((check) => spellCheck(api, mock, check)),
    // Sinon has no test blocks. These are Mocha's, and another runner's take their place.
    apiModule: 'mocha',
    failingTest: (keyword) => `${keyword}.skip`,
    todo: (keyword, title) => `${keyword}(${title})`,
  };
}
