import { isObjectPattern, typeOf } from '../../domain/calls/pattern.js';
import { quote, renderFields } from '../../domain/calls/render.js';
import type { Claim } from '../../syntax/dialects/dialect.js';
import type { Subject } from '../model/classes.js';
import { isBuiltAsync } from '../model/wiring.js';
import type { FileModel } from '../model/file-model.js';
import { callsTo } from '../explore/checks.js';
import type { Case, Step, Target, Value } from '../explore/plan.js';
import type { Templates } from '../templates/templates.js';
import { linesOrNull, type TemplateVariables } from '../templates/variables.js';
import { Arranger, valuesIn } from './arrange.js';
import { claimFor, renderChecks, renderFailure } from './assertions.js';
import { renderCall, renderWaiting, typeOfArgument } from './call.js';
import { renderEnvironment } from './hooks.js';
import { renderHookRun } from './react-hook.js';
import { partsOfValue } from './builders.js';
import { namesUsedIn } from '../../edit/render-imports.js';
import type { SetUp } from './set-up.js';
import { nameOf, withParts, type ValueWriter } from './values.js';
import { renderWrittenArguments } from './written-arguments.js';

export interface TestContext {
  model: FileModel;
  subject: Subject;
  usualSlots: Value[];
  /** All cases of the subject. */
  cases: Case[];
  setUp: SetUp | undefined;
  values: ValueWriter;
  templates: Templates;
}

const INLINE_CALL = 50;

/** The parts of one test: arrange, act, assert. */
export function draftTest(title: string, seen: Case, context: TestContext): TemplateVariables['test'] {
  const { subject, setUp, values } = context;
  const act = seen.steps.at(-1) as Step;
  const target = subject.targets[act.target] as Target;
  const changed = subject.slots.flatMap((slot, index) => {
    const value = seen.slots[index];
    return value && JSON.stringify(value) !== JSON.stringify(context.usualSlots[index])
      ? [{ name: slot.name, value }]
      : [];
  });

  const fromSetUp = [
    ...seen.slots,
    ...seen.calls.filter(({ isSetUp }) => isSetUp).flatMap(({ reply }) => valuesIn(reply)),
  ];
  const ownParts = changed.flatMap(({ value }) => partsOfValue(value));
  const ownNames = new Set(ownParts.flatMap(withParts).map(nameOf));
  const provided = [
    ...subject.slots.map(({ name }) => name),
    ...fromSetUp.flatMap(withParts).flatMap((value) => nameOf(value) ?? []),
  ];
  const inScope = new Set(target.kind === 'function' ? [] : provided.filter((name) => !ownNames.has(name)));
  const arranger = new Arranger(values, new Set(inScope), subject.variable);
  arranger.declare(ownParts);
  const beforeSetUp = arranger.lines.splice(0);

  for (const step of seen.steps) {
    arranger.declare(step.args, (index) => typeOfArgument(step, index, subject));
    arranger.declare(step.hook?.events.flatMap(({ args }) => args) ?? []);
  }
  const isAllowed = (path: string): boolean =>
    inScope.size > 0 &&
    setUp?.allows.has(path) === true &&
    callsTo(seen, path).every(({ reply }) => !('message' in reply));
  arranger.arrange(seen.calls.filter(({ isSetUp, path }) => !isSetUp && !isAllowed(path)));
  const earlier = seen.steps
    .slice(0, -1)
    .flatMap((step) => [
      `${step.promised ? 'await ' : ''}${renderCall(step, context)};`,
      ...renderWaiting(step, context.model),
    ]);
  const isFree = (name: string): boolean => !context.model.names.taken.has(name) && !arranger.declared.has(name);
  const written = renderWrittenArguments(seen, context, isFree);
  const call = renderCall(act, context, written.args);
  const [acting, asserting] = renderActAndAssert(seen, call, written.assertions, context);
  const inputs = act.args.map((arg, index) => ({
    name: target.params[index]?.name ?? '',
    code: values.builders.has(arg) ? (written.args[index] ?? '') : '',
  }));
  const rest = withNamedInputs(
    [[...arranger.lines, ...written.declarations, ...earlier], acting, asserting],
    inputs.filter(({ name, code }) => code.endsWith(')') && isFree(name)),
  );

  const used = namesUsedIn(`async () => {\n${rest.flat().join('\n')}\n}`);
  const taken = [subject.variable, ...inScope].filter((name) => used.has(name));
  const overrides =
    changed.length > 0 ? renderFields(changed.map(({ name, value }) => [name, values.define(value)])) : '';
  const building = `${isBuiltAsync(subject.wiring) ? 'await ' : ''}setUp(${overrides})`;
  const opening =
    target.kind === 'function'
      ? []
      : [...beforeSetUp, taken.length > 0 ? `const { ${taken.join(', ')} } = ${building};` : `${building};`];
  const [arrangeLines = [], actLines = [], assertLines = []] = rest;
  return {
    title: quote(title),
    isAsync: used.has('await') || building.startsWith('await'),
    arrange: linesOrNull([...renderEnvironment(seen.environment), ...opening, ...arrangeLines]),
    act: linesOrNull(actLines),
    assert: assertLines.join('\n'),
  };
}

/** An input that the test mentions again gets a variable, named after its parameter. */
function withNamedInputs(blocks: string[][], inputs: { name: string; code: string }[]): string[][] {
  let named = blocks;
  for (const { name, code } of inputs.toReversed()) {
    if (named.flat().join('\n').split(code).length <= 2) continue;
    const [first = [], ...others] = named.map((lines) =>
      lines.map((line) => line.replaceAll(`${name}: ${code}`, () => name).replaceAll(code, () => name)),
    );
    named = [[`const ${name} = ${code};`, ...first], ...others];
  }
  return named;
}

function renderActAndAssert(
  seen: Case,
  call: string,
  ofArguments: string[],
  context: TestContext,
): [acting: string[], asserting: string[]] {
  const { threw, value } = seen.outcome;
  const step = seen.steps.at(-1) as Step;
  const { promised } = step;
  const { assert } = context.values;
  const awaited = promised ? `await ${call}` : call;
  const others = [...ofArguments, ...renderChecks(seen, context)];
  if (threw) {
    const [acting, asserting] = renderFailure(seen, call, promised, context);
    return [acting, [...asserting, ...others]];
  }
  if (call === '')
    return [
      [],
      others.length > 0
        ? others
        : [assert.that(context.subject.variable, { is: 'instance', expected: `${context.subject.title}` })],
    ];
  const isNothing = typeOf(value) === 'undefined';
  if (step.hook) {
    const ofResult =
      isNothing && others.length > 0 ? undefined : assert.that('result.current', claimFor(value, context));
    return renderHookRun(context.subject.targets[step.target] as Target, step, context.values, ofResult, others);
  }
  const waiting = renderWaiting(step, context.model);
  if (isNothing && others.length > 0) return [[`${awaited};`, ...waiting], others];
  const readsResult = seen.checks.some((check) => check.startsWith('state:result.'));
  const claim = readsResult && isObjectPattern(value) ? instanceClaim(value.class, context) : claimFor(value, context);
  if (claim && others.length + waiting.length === 0 && call.length <= INLINE_CALL)
    return [[], [assert.that(awaited, claim)]];
  return [
    [`const result = ${awaited};`, ...waiting],
    [...(claim ? [assert.that('result', claim)] : []), ...others],
  ];
}

function instanceClaim(className: string | undefined, { model }: TestContext): Claim | undefined {
  const local = model.classes.get(className ?? '');
  return local ? { is: 'instance', expected: local } : undefined;
}
