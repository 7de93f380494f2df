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

export const MATCHERS: ArgumentMatchers = {
  anything: 'sinon.match.defined',
  any: (className) => `sinon.match.${TYPE_MATCHERS.get(className) ?? `instanceOf(${className})`}`,
  textWith: (part) => `sinon.match(${part})`,
  objectWith: (fields) => `sinon.match(${fields})`,
  objectWithout: (key, isNull) =>
    `sinon.match((${renderFields([[key, 'value']])}) => value ${isNull ? '!== null' : '== null'})`,
};

/** Sinon's assertions on calls, with another library's on values. */
export function assertionsBeside(values: ValueWriter): AssertionWriter {
  return {
    ...values,
    // No other library knows Sinon's matchers.
    that: (actual, claim) =>
      'expected' in claim && claim.expected.includes('sinon.match')
        ? `sinon.assert.match(${actual}, ${claim.expected});`
        : values.that(actual, claim),
    calledWith: (mock, args) => `${calledWith(mock, args)};`,
    calledTimes: (mock, count) => `${spellCheck(mock, { on: 'count', count })};`,
    matchers: MATCHERS,
  };
}

export function spellCheck(mock: string, check: CallCheck): string {
  if (check.on !== 'count') return calledWith(callsMeant(mock, check), check.args.join(', '));
  const named = COUNTS[check.count];
  return named ? `sinon.assert.${named}(${mock})` : `sinon.assert.callCount(${mock}, ${check.count})`;
}

/** Plain `calledWith` would let a call with more arguments pass. */
export function calledWith(mock: string, args: string): string {
  return `sinon.assert.calledWithExactly(${[mock, args].filter(Boolean).join(', ')})`;
}

function callsMeant(mock: string, { on, index }: Exclude<CallCheck, { on: 'count' }>): string {
  if (on === 'any call') return mock;
  return `${mock}.${on === 'last call' ? 'lastCall' : (CALLS[index] ?? `getCall(${index})`)}`;
}
