// Writes a contract as a suite, and as the test that records it.
import { isMasked, isObjectPattern, partsOf, typeOf, type Pattern } from '../../domain/calls/pattern.js';
import { matcherForUnknown, quote, renderExpected, renderFields } from '../../domain/calls/render.js';
import { uniqueBy } from '../../domain/collections.js';
import { namesUsedIn } from '../../edit/render-imports.js';
import type { AssertionWriter } from '../../syntax/dialects/dialect.js';
import { exactObject } from '../../syntax/writing/exact-object.js';
import { asCommentText } from '../render/comments.js';
import { withTimeLimit } from '../render/time-limit.js';
import type { Templates } from '../templates/templates.js';
import { linesOrNull } from '../templates/variables.js';
import { isSame, nameIn } from './expectations.js';
import { titleOf } from './titles.js';
import type { Behaviour, Contract, LeftOut, Runnable, Sequence, Step } from './types.js';

const RECORDER = new URL('recorder.js', import.meta.url).href;
export const RECORDING_LIMIT_MS = 120_000;

export interface Test extends Behaviour {
  title: string;
}

/** No two tests of a method have the same title. */
export function withTitles(behaviours: Behaviour[]): Test[] {
  const counts = new Map<string, number>();
  return behaviours.map((behaviour) => {
    const title = titleOf(behaviour).replace(/,$/, '');
    const key = `${behaviour.sequence.about.name} ${title}`;
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return { ...behaviour, title: count === 1 ? title : `${title} (${count})` };
  });
}

export function renderSuite(
  contract: Contract,
  tests: Test[],
  list: string,
  templates: Templates,
  assert: AssertionWriter,
): string {
  const { name, type, variable, runnable, leftOut } = contract;
  const groups = contract.methods.map((method) => {
    const own = tests.filter(({ sequence }) => sequence.about === method);
    const blocks = own.map((test) => renderTest(contract, test, templates, assert));
    const todo = templates.render('todo', { title: quote('needs a test written by hand') });
    return templates.render('describe', { title: quote(method.name), body: blocks.join('\n\n') || todo });
  });
  const todos = leftOut.map((other) =>
    templates.render('todo', { title: quote(`holds ${other.name} to the ${name} contract`) }),
  );
  return [
    `// Recorded from ${asCommentText(runnable[0].name)}. Each function gives a new ${name} for one test.`,
    `const ${list}: [string, () => ${type} | Promise<${type}>][] = [`,
    ...runnable.map((other) => `[${quote(other.name)}, ${other.create}],`),
    ...leftOut.flatMap(renderPlace),
    '];\n',
    ...todos.map((todo) => `${todo}\n`),
    templates.hasEach
      ? `describe.each(${list})(${quote(`${name} contract: %s`)}, (_name, create) => {`
      : `for (const [name, create] of ${list}) {\ndescribe(\`${name} contract: \${name}\`, () => {`,
    `let ${variable}: ${type};\n`,
    `beforeEach(async () => {\n${variable} = await create();\n});\n`,
    groups.join('\n\n'),
    templates.hasEach ? '});' : '});\n}',
  ].join('\n');
}

/** One test that hands the recorder the sequences as functions, and one implementation to run them on. */
export function renderRecording({ create }: Runnable, sequences: Sequence[], runs: number): string {
  const functions = sequences.map(({ steps }) => {
    const lines = steps.flatMap(({ method, args, variable, before, after }) => {
      const call = `await see([${args.join(', ')}], (...args) => subject.${method.name}${method.isProperty ? '' : '(...args)'});`;
      return [before ?? [], variable ? `const ${variable} = ${call}` : call, after ?? []].flat();
    });
    return `async (subject, see) => {\n${lines.join('\n')}\n}`;
  });
  return `it('records', () => {
    const recording = { realm: globalThis, create: ${create}, runs: ${runs}, usual: ${sequences.filter(({ isExtra }) => !isExtra).length}, sequences: [${functions.join(',\n')}] };
    return globalThis.__tdd__.runInside(${quote(RECORDER)}, recording);
  }${withTimeLimit(RECORDING_LIMIT_MS)};`;
}

function renderPlace({ name, file, why, remedy, sketch }: LeftOut): string[] {
  return [
    `TODO: ${name} ${why}, so it is not run.`,
    `It is in ${file}.`,
    `${remedy}, and remove its todo below:`,
    `[${quote(name)}, ${sketch}],`,
  ].map((line) => `// ${asCommentText(line)}`);
}

function renderTest(contract: Contract, test: Test, templates: Templates, writer: AssertionWriter): string {
  const { steps } = test.sequence;
  const callOf = ({ method, args }: Step): string =>
    `${contract.variable}.${method.name}${method.isProperty ? '' : `(${args.join(', ')})`}`;
  const last = steps.at(-1) as Step;
  const assert = renderAssertion(contract, test, callOf(last), writer);
  const arrange = steps.slice(0, -1).reduceRight<string[]>((later, step) => {
    const rest = [step.after ?? [], later].flat();
    const isUsed = step.variable !== undefined && namesUsedIn([...rest, assert].join('\n')).has(step.variable);
    const call = `${isUsed ? `const ${step.variable} = ` : ''}${step.method.isAsync ? 'await ' : ''}${callOf(step)};`;
    return [step.before ?? [], call, rest].flat();
  }, []);
  const isAsync = steps.some(({ method }) => method.isAsync);
  return templates.render('test', {
    title: quote(test.title),
    isAsync,
    arrange: linesOrNull(arrange),
    act: null,
    assert,
  });
}

function renderAssertion(contract: Contract, test: Test, call: string, assert: AssertionWriter): string {
  const { threw, value, errorClass = '' } = test.expected;
  const { isAsync, result } = (test.sequence.steps.at(-1) as Step).method;
  if (threw) return assert.fails(call, contract.errors.get(errorClass) ?? '', isAsync);
  if (!result && !isAsync) return assert.doesNotThrow(call);
  const actual = `${isAsync ? 'await ' : ''}${call}`;
  if (!result || typeOf(value) === 'undefined') return assert.that(actual, { is: 'undefined' });
  if (value === null) return assert.that(actual, { is: 'null' });
  const expected = renderResult(contract, test, assert);
  return assert.that(actual, { is: typeof value === 'object' ? 'equal' : 'same', expected });
}

/** What a call was given is written as it was there, with whatever the implementation added. */
function renderResult({ enums }: Contract, { sequence, trace, expected }: Test, assert: AssertionWriter): string {
  const { matchers } = assert;
  const inputs = uniqueBy(
    sequence.steps.flatMap(({ args, original = args }, step) =>
      original.map((code, index) => ({ code, value: trace.steps[step]?.args[index] })),
    ),
    ({ code }) => code,
  ).filter(({ value }) => isObjectPattern(value));
  const write = (pattern: Pattern): string =>
    renderExpected(pattern, (part) => {
      if (!isObjectPattern(part)) return nameIn(part) ?? enums.get(part) ?? matcherForUnknown(part, matchers);
      const fields = [...(partsOf(part) ?? [])];
      const whole = inputs.find(
        ({ value }) => !fields.some(([, field]) => isMasked(field)) && isSame(value ?? null, part),
      );
      if (whole) return whole.code;
      if (part.class !== undefined && fields.length === 0) return matchers.any('Object');
      for (const { code, value } of inputs.filter((input) => input.code.startsWith('build'))) {
        const given = partsOf(value ?? null) ?? new Map<string, Pattern>();
        const others = fields.filter(([key, field]) => !given.has(key) || !isSame(given.get(key) ?? null, field));
        const isWithin = [...given.keys()].every((key) => fields.some(([field]) => field === key));
        if (isWithin && others.length > 0 && fields.length - others.length >= 2)
          return `{ ...${code}, ${renderFields(others.map(([key, field]) => [key, write(field)])).slice('{ '.length)}`;
      }
      return exactObject(part, assert, write);
    });
  return write(expected.value);
}
