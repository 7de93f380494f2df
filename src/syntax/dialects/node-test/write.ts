import type { ArrayExpression, ExpressionStatement } from '@babel/types';
import { EXPECT } from '../../../domain/calls/render.js';
import { parseCode, spanOf } from '../../tree.js';
import type { AnswerKind, AssertionWriter, MockWriter } from '../dialect.js';
import { checksOfParts } from '../node-assert/parts.js';
import { asStatements, nodeAssertStyle } from '../node-assert/write.js';
import { argumentsOfCall, checkCount, checksOfCalls } from './call-checks.js';

const ARGUMENTS_OF_EACH_CALL = '.mock.calls.map((call) => call.arguments)';

/** A mock has only one way to be given an answer: a function to run. */
const IMPLEMENTATIONS: Record<Exclude<AnswerKind, 'self'>, (value: string) => string> = {
  returns: (value) => `() => ${asBody(value)}`,
  resolves: (value) => `async () => ${asBody(value)}`,
  rejects: (value) => `() => Promise.reject(${value})`,
  throws: (value) => `() => { throw ${value}; }`,
  runs: (value) => value,
};

const assert: AssertionWriter = {
  ...nodeAssertStyle.write,
  that: (actual, claim) =>
    actual.endsWith(ARGUMENTS_OF_EACH_CALL) && claim.is === 'equal' && claim.expected.includes('expect.')
      ? assertEachCall(actual.slice(0, -ARGUMENTS_OF_EACH_CALL.length), claim.expected)
      : nodeAssertStyle.write.that(actual, claim),
  calledWith: (mock, args) => asStatements(checksOfParts(argumentsOfCall(mock, 0), `[${args}]`)),
  calledTimes: (mock, count) => `${checkCount(mock, count)};`,
  // They never reach the code: `checksOfParts` puts checks in their place.
  matchers: EXPECT,
};

export const writer: MockWriter = {
  api: 'mock',
  apiModule: 'node:test',
  imports: [{ name: 'mock', module: 'node:test', form: 'named' }, ...nodeAssertStyle.imports],
  mock: (implementation = '') => `mock.fn(${implementation})`,
  spy: (holder, key) => `mock.method(${holder}, ${key})`,
  clear: (mock) => `${mock}.mock.resetCalls()`,
  reset: (mock) => `${mock}.mock.resetCalls(); ${mock}.mock.restore()`,
  typeOf: { mock: 'ReturnType<typeof mock.fn>', spy: 'ReturnType<typeof mock.fn>' },
  forFactory: (value) => value,
  asMock: (expression) => `(${expression} as unknown as ReturnType<typeof mock.fn>)`,
  importedMockFitsAnyFunction: false,
  callsTo: (mock) => `${mock}${ARGUMENTS_OF_EACH_CALL}`,
  clock: {
    freeze: (date, withTimers) => [
      `mock.timers.enable({ apis: ['Date'${withTimers ? ", 'setTimeout', 'setInterval'" : ''}], now: ${date} });`,
    ],
    next: 'mock.timers.runAll()',
    thaw: 'mock.timers.reset()',
  },
  assert,
  // Answers for single calls are no queue: each names its call, and without a number means the next.
  answer: (mock, { how, value, isOnce, call }) =>
    `${mock}.mock.${answerMethod(isOnce)}(${IMPLEMENTATIONS[how](value)}${isOnce && call ? `, ${call}` : ''})`,
  answersStandAlone: true,
  // A mock does not give its implementation away, so a new one goes in front of it.
  answerForKey: (mock, key, value) => [
    `const usual = ${mock};`,
    `${mock} = mock.fn((key, ...rest) => (key === ${key} ? ${value} : usual(key, ...rest)));`,
  ],
  answerMethod: (_, isOnce) => answerMethod(isOnce),
  // The body of a todo runs, and its failure is reported without failing the run.
  failingTest: (keyword) => `${keyword}.todo`,
  todo: (keyword, title) => `${keyword}.todo(${title})`,
  assertCalledWith: (mock, args) => `assert.deepStrictEqual(${argumentsOfCall(mock, 0)}, [${args}])`,
  assertCalls: checksOfCalls,
  moduleMockFlag: '--experimental-test-module-mocks',
  mockModule: (path, factory) => `mock.module(${path}, ${optionsFrom(factory)})`,
  realExports: (path) => ({ factoryHead: '()', expression: `(await import(${path}))` }),
  defaultExportFields: () => [],
};

function answerMethod(isOnce = false): string {
  return isOnce ? 'mockImplementationOnce' : 'mockImplementation';
}

function asBody(value: string): string {
  return value.startsWith('{') ? `(${value})` : value || 'undefined';
}

function assertEachCall(mock: string, calls: string): string {
  const { elements } = expressionOf(calls) as ArrayExpression;
  const checks = elements.flatMap((args, index) =>
    args ? checksOfParts(argumentsOfCall(mock, index), calls.slice(spanOf(args).start, spanOf(args).end)) : [],
  );
  return asStatements([checkCount(mock, elements.length), ...checks]);
}

/** `mock.module` takes the exports themselves, with the default one apart, where other libraries take a factory. */
function optionsFrom(factory: string): string {
  const made = expressionOf(factory);
  if (made.type !== 'ArrowFunctionExpression' || made.body.type !== 'ObjectExpression')
    return `{ namedExports: (${factory})() }`;
  const fields = made.body.properties.map((field) => factory.slice(spanOf(field).start, spanOf(field).end));
  const named = fields.filter((field) => !field.startsWith('default:'));
  const options = [
    ...fields.filter((field) => !named.includes(field)).map((field) => field.replace('default', 'defaultExport')),
    ...(named.length > 0 ? [`namedExports: { ${named.join(', ')} }`] : []),
  ];
  return `{ ${options.join(', ')} }`;
}

function expressionOf(code: string): ExpressionStatement['expression'] {
  return (parseCode('code.ts', code).program.body[0] as ExpressionStatement).expression;
}
