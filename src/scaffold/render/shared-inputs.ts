import { renderFields } from '../../domain/calls/render.js';
import { namesUsedIn } from '../../edit/render-imports.js';
import { upperFirst } from '../model/names.js';
import type { Case, Field, Shape, Value } from '../explore/plan.js';
import type { TemplateVariables } from '../templates/variables.js';
import { partsOfValue, type ObjectValue } from './builders.js';
import { sourceOf } from './results.js';
import type { ValueWriter } from './values.js';

type Test = TemplateVariables['test'];

const WORTH_SHARING = { characters: 70, tests: 3 };
const LONG_ANSWER = 50;

/**
 * Gives a large argument that has no builder a function of its own, so that each test shows only the fields that it
 * changes. `tests` holds one test for each of `cases`.
 */
export function shareInputs(
  tests: Test[],
  cases: Case[],
  params: Field[],
  values: Pick<ValueWriter, 'given' | 'builders'>,
  taken: ReadonlySet<string>,
): { helpers: string[]; tests: Test[] } {
  const helpers: string[] = [];
  let rewritten = tests;
  for (const [index, { name: param, shape }] of params.entries()) {
    const name = `usual${upperFirst(param)}`;
    const args = cases.map(({ steps }) => steps.at(-1)?.args[index]);
    const written = args.map((arg) => (isLiteral(arg, values) ? fieldsOf(arg, values) : undefined));
    const [usual] = written;
    if (!usual || taken.has(name) || renderFields(usual).length < WORTH_SHARING.characters) continue;
    // Away from the call, `'draft'` widens to `string`. `as const` prevents that, but would make a list read-only.
    const ending = !hasExactType(shape) ? '' : holdsList(args[0] as Value, values) ? undefined : ' as const';
    const changed = rewritten.map((test, at) => withCall(test, written[at], usual, `${name}()`));
    if (ending === undefined || changed.filter(Boolean).length < WORTH_SHARING.tests) continue;
    helpers.push(`function ${name}() {\nreturn ${renderFields(usual)}${ending};\n}`);
    rewritten = rewritten.map((test, at) => changed[at] ?? test);
  }
  return { helpers, tests: rewritten };
}

/** An answer that comes back as the result gets a variable, which shows that the two are the same. */
export function nameAnswer(test: Test, seen: Case, values: Pick<ValueWriter, 'given' | 'builders'>): Test {
  const reply = sourceOf(seen)?.reply;
  const answer = reply && 'value' in reply ? reply.value : undefined;
  if (!isLiteral(answer, values) || holdsList(answer, values)) return test;
  const literal = values.given(answer);
  const lines = (test.arrange ?? '').split('\n');
  const at = lines.findIndex((line) => line.endsWith(`(${literal});`) && !/^[\s.]/.test(line));
  const isTaken = namesUsedIn(`async () => {\n${[...lines, test.act, test.assert].join('\n')}\n}`).has('answer');
  if (at < 0 || isTaken || literal.length < LONG_ANSWER || !test.assert.includes(`(${literal})`)) return test;
  const named = (code: string): string => code.replaceAll(`(${literal})`, '(answer)');
  lines[at] = `const answer = ${literal} as const;\n${named(lines[at] ?? '')}`;
  return { ...test, arrange: lines.join('\n'), assert: named(test.assert) };
}

/** Nothing if the test's own argument lacks one of the usual fields, or changes most of them. */
function withCall(
  test: Test,
  own: [string, string][] | undefined,
  usual: [string, string][],
  call: string,
): Test | undefined {
  if (!own || !usual.every(([key]) => own.some(([ownKey]) => ownKey === key))) return undefined;
  const differing = own.filter(([key, code]) => !usual.some((field) => field[0] === key && field[1] === code));
  const literal = renderFields(own);
  if (differing.length * 2 > own.length || !`${test.act}${test.assert}`.includes(literal)) return undefined;
  const short = differing.length === 0 ? call : `{ ...${call}, ${renderFields(differing).slice('{ '.length)}`;
  const shorten = (code: string): string => code.replaceAll(literal, () => short);
  return {
    ...test,
    arrange: test.arrange && shorten(test.arrange),
    act: test.act && shorten(test.act),
    assert: shorten(test.assert),
  };
}

function fieldsOf({ fields }: ObjectValue, values: Pick<ValueWriter, 'given'>): [string, string][] {
  return Object.entries(fields).map(([key, field]) => [key, values.given(field)]);
}

/** Plain data, none of which takes its type from the place where it stands. */
function isLiteral(value: Value | undefined, { builders }: Pick<ValueWriter, 'builders'>): value is ObjectValue {
  const standsAlone = (part: Value): boolean => {
    if (part.kind === 'function' || (part.kind === 'object' && part.name !== undefined)) return false;
    return builders.has(part) || (!(part.kind === 'object' && part.isPartial) && partsOfValue(part).every(standsAlone));
  };
  return (
    value?.kind === 'object' &&
    value.name === undefined &&
    !builders.has(value) &&
    partsOfValue(value).every(standsAlone)
  );
}

function holdsList(value: Value, values: Pick<ValueWriter, 'builders'>): boolean {
  if (values.builders.has(value)) return false;
  return value.kind === 'list' || partsOfValue(value).some((part) => holdsList(part, values));
}

function hasExactType(shape: Shape): boolean {
  switch (shape.kind) {
    case 'fixed':
      return shape.value.kind !== 'plain' || typeof shape.value.copy !== 'object';
    case 'union': {
      const exact = shape.members.filter(hasExactType);
      return exact.length > 0 && !(exact.length === 2 && exact.every(isBoolean));
    }
    case 'object':
      return shape.fields.some((field) => hasExactType(field.shape));
    default:
      return shape.kind === 'tuple' || ('item' in shape && hasExactType(shape.item));
  }
}

function isBoolean(shape: Shape): boolean {
  return shape.kind === 'fixed' && shape.value.kind === 'plain' && typeof shape.value.copy === 'boolean';
}
