import { renderFields } from '../../../domain/calls/render.js';
import type { AssertionWriter, ValueWriter } from '../assertion-writer.js';
import type { CallCheck } from '../call-checks.js';
import type { ArgumentMatchers } from '../narrowest.js';

const TYPE_MATCHERS = new Map(
  Object.entries({
    String: 'string',
    Number: 'number',
    Boolean: 'bool',
    Date: 'date',
    Array: 'array',
    Object: 'object',
    Function: 'func',
  }),
);
const COUNTS = ['notCalled', 'calledOnce', 'calledTwice', 'calledThrice'];
const CALLS = ['firstCall', 'secondCall', 'thirdCall'];

/** `api` is the name under which the test has Sinon, here and below. */
export function matchersOf(api: string): ArgumentMatchers {
  return {
    anything: `${api}.match.defined`,
    any: (className) => `${api}.match.${TYPE_MATCHERS.get(className) ?? `instanceOf(${className})`}`,
    textWith: (part) => `${api}.match(${part})`,
    objectWith: (fields) => `${api}.match(${fields})`,
    objectWithout: (key, isNull) =>
      `${api}.match((${renderFields([[key, 'value']])}) => value ${isNull ? '!== null' : '== null'})`,
  };
}

/** Sinon's assertions on calls, with another library's on values. */
export function assertionsBeside(api: string, values: ValueWriter): AssertionWriter {
  return {
    ...values,
    // No other library knows Sinon's matchers.
    that: (actual, claim) =>
      'expected' in claim && claim.expected.includes(`${api}.match`)
        ? `${api}.assert.match(${actual}, ${claim.expected});`
        : values.that(actual, claim),
    calledWith: (mock, args) => `${calledWith(api, mock, args)};`,
    calledTimes: (mock, count) => `${spellCheck(api, mock, { on: 'count', count })};`,
    matchers: matchersOf(api),
  };
}

export function spellCheck(api: string, mock: string, check: CallCheck): string {
  if (check.on !== 'count') return calledWith(api, callsMeant(mock, check), check.args.join(', '));
  const named = COUNTS[check.count];
  return named ? `${api}.assert.${named}(${mock})` : `${api}.assert.callCount(${mock}, ${check.count})`;
}

/** Plain `calledWith` would let a call with more arguments pass. */
export function calledWith(api: string, mock: string, args: string): string {
  return `${api}.assert.calledWithExactly(${[mock, args].filter(Boolean).join(', ')})`;
}

function callsMeant(mock: string, { on, index }: Exclude<CallCheck, { on: 'count' }>): string {
  if (on === 'any call') return mock;
  return `${mock}.${on === 'last call' ? 'lastCall' : (CALLS[index] ?? `getCall(${index})`)}`;
}
