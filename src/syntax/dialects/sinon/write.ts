import { checksFor, type CallCheck } from '../call-checks.js';
import type { AssertionStyle, MockWriter } from '../dialect.js';
import { assertionsBeside, calledWith, MATCHERS, spellCheck } from './assertions.js';

const SETTERS = { returns: 'returns', resolves: 'resolves', rejects: 'rejects', throws: 'throws', runs: 'callsFake' };
const ON_CALL = ['onFirstCall()', 'onSecondCall()', 'onThirdCall()'];
const TIMERS = "'setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'";

export function sinonWriter(assertions: AssertionStyle): MockWriter {
  return {
    api: 'sinon',
    imports: [{ name: 'sinon', module: 'sinon', form: 'default' }, ...assertions.imports],
    mock: (implementation) => `sinon.stub()${implementation ? `.callsFake(${implementation})` : ''}`,
    // What `sinon.spy` makes cannot be given an answer later.
    spy: (holder, key) => `sinon.stub(${holder}, ${key}).callThrough()`,
    refusesSecondSpy: true,
    clear: (mock) => `${mock}.resetHistory()`,
    reset: (mock) => `${mock}.reset()`,
    typeOf: { mock: 'sinon.SinonStub', spy: 'sinon.SinonStub' },
    forFactory: (value) => value,
    asMock: (expression) => `(${expression} as sinon.SinonStub)`,
    importedMockFitsAnyFunction: true,
    callsTo: (mock) => `${mock}.args`,
    stubGlobal: (key, value) => ({
      stub: `sinon.stub(globalThis, ${key}).value(${value})`,
      restore: 'sinon.restore()',
    }),
    clock: {
      freeze: (date, withTimers) => [
        `sinon.useFakeTimers({ now: ${date}, toFake: ['Date'${withTimers ? `, ${TIMERS}` : ''}] });`,
      ],
      next: 'sinon.clock.next()',
      thaw: 'sinon.restore()',
    },
    assert: assertionsBeside(assertions.write),
    answer: (mock, { how, value, isOnce, call = 0 }) =>
      `${mock}${isOnce ? `.${ON_CALL[call] ?? `onCall(${call})`}` : ''}.${SETTERS[how]}(${value})`,
    answerForKey: (mock, key, value) => [`${mock}.withArgs(${key}).returns(${value});`],
    answerMethod: (how) => SETTERS[how],
    tightenExpectation(difference) {
      const [check] = checksFor([difference], MATCHERS) as [CallCheck];
      return check.on === 'count' ? `.exactly(${check.count})` : `.withExactArgs(${check.args.join(', ')})`;
    },
    assertCalledWith: calledWith,
    assertCalls: (mock, differences) => checksFor(differences, MATCHERS).map((check) => spellCheck(mock, check)),
    // Sinon has no test blocks. These are Mocha's, and another runner's take their place.
    apiModule: 'mocha',
    failingTest: (keyword) => `${keyword}.skip`,
    todo: (keyword, title) => `${keyword}(${title})`,
  };
}
