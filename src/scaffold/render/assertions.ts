// What a test asserts. The dialect spells it.
import { isMasked, isObjectPattern, partsOf, typeOf, type Pattern } from '../../domain/calls/pattern.js';
import { quote, renderFields } from '../../domain/calls/render.js';
import type { Claim } from '../../syntax/dialects/dialect.js';
import { callsTo } from '../explore/checks.js';
import type { Case, FakeCall } from '../explore/plan.js';
import { argumentOf } from '../explore/writes.js';
import type { Subject } from '../model/classes.js';
import type { FileModel } from '../model/file-model.js';
import type { Templates } from '../templates/templates.js';
import { valuesIn } from './arrange.js';
import { pathsToRuleOut, queriesToAssert } from './lenient.js';
import { namedBy, withParts, type ValueWriter } from './values.js';

export interface AssertionContext {
  model: FileModel;
  subject: Subject;
  /** All cases of the subject. */
  cases: Case[];
  values: ValueWriter;
  templates: Templates;
}

export function claimFor(value: Pattern, { values, subject }: AssertionContext): Claim {
  if (value === null) return { is: 'null' };
  if (typeOf(value) === 'undefined') return { is: 'undefined' };
  if (isMasked(value) && value.contains) return { is: 'containing', expected: quote(value.contains) };
  if (typeof value === 'number' && String(value).length > 12 && !Number.isInteger(value)) return closeTo(value);
  const expected = values.expected(value, { subject: subject.variable });
  return { is: typeof value !== 'object' || namedBy(value) !== undefined ? 'same' : 'equal', expected };
}

/** The assertions on calls and state, which follow those on the outcome. */
export function renderChecks(seen: Case, context: AssertionContext): string[] {
  const { fakes, assert } = context.values;
  const siblings = context.cases.filter(({ steps }) => steps.at(-1)?.target === seen.steps.at(-1)?.target);
  // Every test builds the subject alike, so the first one alone says how it configures what it makes.
  const configures = ({ path, args, isSetUp, isQuiet }: FakeCall): boolean =>
    isSetUp && !isQuiet && Object.hasOwn(context.model.functions, path) && args.some(isObjectPattern);
  const ofSetUp = !fakes.isStrict && seen === context.cases[0] ? seen.calls.filter(configures) : [];
  return [
    ...[...ofSetUp, ...queriesToAssert(seen, siblings, fakes)].map((call) =>
      assert.calledWith(context.values.assertedAt(call.path), argumentsOf(call, context)),
    ),
    ...seen.checks.flatMap((check) => renderCheck(seen, check, context)),
    ...pathsToRuleOut(seen, siblings, fakes)
      .filter((path) => hasFunction(seen, path, context))
      .map((path) => assert.calledTimes(context.values.assertedAt(path), 0)),
  ];
}

export function renderFailure(
  seen: Case,
  call: string,
  promised: boolean,
  context: AssertionContext,
): [acting: string[], asserting: string[]] {
  const { fakes, assert } = context.values;
  const expression = call.includes(' = ') && !promised ? `(${call})` : call;
  const claims = claimsAboutError(seen, context);
  if (typeof claims === 'string') return [[], [assert.fails(expression, quote(claims), promised)]];
  const error = promised ? fakes.rejectionOf?.(expression) : fakes.thrownBy(expression);
  if (error) return [[`const error = ${error};`], claims.map((claim) => assert.that('error', claim))];
  if (claims.length === 1) return [[], claims.map((claim) => assert.rejects(call, claim))];
  return [[`const result = ${call};`], claims.map((claim) => assert.rejects('result', claim))];
}

/** Only the message, for an error that has nothing else to tell it by. */
function claimsAboutError({ outcome: { value: error }, checks }: Case, context: AssertionContext): Claim[] | string {
  if (!isObjectPattern(error)) return [claimFor(error, context)];
  const { message } = error.fields;
  const details = checks.filter((check) => check.startsWith('error:')).map((check) => check.slice('error:'.length));
  const local = error.class === 'Error' ? undefined : context.model.classes.get(error.class ?? '');
  if (!local && details.length === 0 && typeof message === 'string' && message !== '') return message;
  const fields = [...(partsOf(error) ?? [])].filter(([key]) => key === 'message' || details.includes(key));
  if (fields.length === 0) {
    const className = local ?? (/(Error|Exception)$/.test(error.class ?? '') ? 'Error' : undefined);
    return [className ? { is: 'instance', expected: className } : claimFor(error, context)];
  }
  const expected = renderFields(
    fields.map(([key, field]) => [key, context.values.expected(field, { subject: context.subject.variable })]),
  );
  return [...(local ? [{ is: 'instance' as const, expected: local }] : []), { is: 'like', expected }];
}

function renderCheck(seen: Case, check: string, context: AssertionContext): string[] {
  const { values, subject, templates } = context;
  const [, kind, what = ''] = /^(\w+):(.*)$/s.exec(check) ?? [];
  if (kind === 'state') {
    // The test asserts these itself, as it alone knows their variables.
    if (argumentOf(what) !== undefined) return [];
    const holder = what.replace(/^subject\b/, subject.variable);
    return [values.assert.that(holder, claimFor(seen.state[what] as Pattern, context))];
  }
  if (kind !== 'calls') return [];
  const calls = callsTo(seen, what).map((call) => argumentsOf(call, context));
  return [templates.render('assert-calls', { mock: what, calls, assert: assertCalls(what, calls, values) })];
}

function assertCalls(path: string, calls: string[], values: ValueWriter): string {
  const { fakes, assert } = values;
  const [only, ...more] = calls;
  if (only === undefined || more.length > 0) {
    const expected = `[${calls.map((args) => `[${args}]`).join(', ')}]`;
    return assert.that(fakes.callsTo(values.mockAt(path)), { is: 'equal', expected });
  }
  const mock = values.assertedAt(path);
  return only === '' ? assert.calledTimes(mock, 1) : assert.calledWith(mock, only);
}

function argumentsOf({ args }: FakeCall, { values, subject }: AssertionContext): string {
  return args.map((arg) => values.expected(arg, { subject: subject.variable })).join(', ');
}

function hasFunction({ slots, steps, calls }: Case, path: string, { model }: AssertionContext): boolean {
  const given = [...slots, ...steps.flatMap(({ args }) => args), ...calls.flatMap(({ reply }) => valuesIn(reply))];
  return (
    Object.hasOwn(model.functions, path) ||
    given.flatMap(withParts).some((part) => part.kind === 'function' && part.path === path)
  );
}

/** Holds five decimals, or five digits of a tiny number. */
function closeTo(value: number): Claim {
  const exponent = Math.floor(Math.log10(Math.abs(value)));
  const decimals = Math.max(5, 4 - exponent);
  return { is: 'close', expected: String(Number(value.toPrecision(exponent + decimals + 4))), decimals };
}
