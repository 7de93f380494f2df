import { quote, renderFields } from '../../domain/calls/render.js';
import { groupBy } from '../../domain/collections.js';
import type { Subject } from '../model/classes.js';
import { isBuiltAsync } from '../model/wiring.js';
import type { FileModel } from '../model/file-model.js';
import type { Case, Exploration, Step, Target } from '../explore/plan.js';
import type { Templates } from '../templates/templates.js';
import type { TemplateVariables } from '../templates/variables.js';
import { identifierFrom, upperFirst } from '../model/names.js';
import { renderCall } from './call.js';
import { purposeOf } from '../model/words.js';
import { renderSetUp } from './set-up.js';
import { shareArrangement } from './shared-arrangement.js';
import { nameAnswer, shareInputs } from './shared-inputs.js';
import { draftTest, type TestContext } from './test.js';
import { titlesOf } from './titles.js';
import type { ValueWriter } from './values.js';

/** One `it`, `it.each` or `it.todo`. */
export interface TestBlock {
  /** The title of its `describe`. */
  group: string;
  title: string;
  code: string;
  /** A table has several cases, and a todo none. */
  cases: Case[];
}

export interface Suite {
  /** The class's name. Missing for functions, whose groups stand on their own. */
  title: string | undefined;
  declarations: string[];
  groups: Group[];
}

/** The tests of one method or function. */
export interface Group {
  title: string;
  /** The functions that give what several of its tests need. */
  helpers?: string[];
  tests: TestBlock[];
  /** What its tests were rendered with, and so what a `describe` around them is. The built-in ones if missing. */
  templates?: Templates;
}

const FEWEST_ROWS = 3;

/** `todos` holds the titles of what is left to write, by the index of the target. */
export function renderSuite(
  model: FileModel,
  subject: Subject,
  exploration: Exploration,
  todos: string[][],
  values: ValueWriter,
  templates: Templates,
  withHelpers: boolean,
): Suite {
  const needsSetUp = exploration.cases.some((seen) => subject.targets[targetOf(seen)]?.kind !== 'function');
  const setUp =
    subject.wiring && needsSetUp ? renderSetUp(subject, subject.wiring, exploration, values, templates) : undefined;
  const context: TestContext = {
    model,
    subject,
    usualSlots: exploration.slots,
    cases: exploration.cases,
    setUp,
    values,
    templates,
  };
  const groups = subject.targets.map((target, index) => {
    const cases = exploration.cases.filter((seen) => targetOf(seen) === index);
    const [rows = []] = [
      ...groupBy(
        cases.filter((seen) => isRow(seen, target, context)),
        (seen) => seen.steps[0]?.args.length,
      ).values(),
    ].filter(({ length }) => length >= FEWEST_ROWS);
    const singles = cases.filter((seen) => !rows.includes(seen as never));
    const titles = titlesOf(singles, { ...target, name: purposeOf(target.name, subject.title) }, cases[0]);
    const drafts = singles.map((seen, at) => nameAnswer(draftTest(titles[at] ?? '', seen, context), seen, values));
    const shared = withHelpers ? withoutRepeats(drafts, singles, target, context) : { helpers: [], tests: drafts };
    const tests = [
      ...(rows.length > 0 ? [renderTable(rows, target, context)] : []),
      ...shared.tests.map((draft, at) => ({
        title: titles[at] ?? '',
        code: templates.render('test', draft),
        cases: singles.slice(at, at + 1),
      })),
      ...(todos[index] ?? []).map((title) => ({
        title,
        code: templates.render('todo', { title: quote(title) }),
        cases: [],
      })),
    ];
    const group = target.kind === 'setter' ? `set ${target.name}` : (target.through?.title ?? target.name);
    return { title: group, helpers: shared.helpers, tests: tests.map((test) => ({ ...test, group })), templates };
  });
  return {
    title: subject.title,
    declarations: setUp?.declarations ?? [],
    groups: groups.filter(({ tests }) => tests.length > 0),
  };
}

function withoutRepeats(
  drafts: TemplateVariables['test'][],
  cases: Case[],
  { name, callee = '', params }: Target,
  { model, subject, values }: TestContext,
): ReturnType<typeof shareInputs> {
  const inputs = shareInputs(drafts, cases, params, values, model.names.taken);
  const helperName = `setUp${upperFirst(identifierFrom(name))}`;
  if (model.names.taken.has(helperName)) return inputs;
  const { helper, tests } = shareArrangement(inputs.tests, helperName, [subject.variable, callee.replace(/\..*/, '')]);
  return { helpers: [...inputs.helpers, ...(helper ? [helper] : [])], tests };
}

function targetOf({ steps }: Case): number {
  return (steps.at(-1) as Step).target;
}

/** A case fits in a table if it takes and gives plain values, and needs no arranging and no other assertion. */
function isRow(seen: Case, target: Target, { usualSlots }: TestContext): boolean {
  const [step, ...more] = seen.steps;
  const isPlain = step?.args.every((arg, index) => {
    const isWide = /^(string|number)$/.test(target.params[index]?.shape.kind ?? '');
    return arg.kind === 'named'
      ? arg.copy !== undefined
      : arg.kind === 'plain' && (typeof arg.copy === 'boolean' || (isWide && typeof arg.copy !== 'object'));
  });
  const isUsual = target.kind === 'function' || JSON.stringify(seen.slots) === JSON.stringify(usualSlots);
  const { threw, value } = seen.outcome;
  const isBare =
    seen.checks.length === 0 && seen.calls.every(({ isSetUp }) => isSetUp) && more.length === 0 && !step?.hook;
  return (
    isPlain === true &&
    step?.args.length !== 0 &&
    isUsual &&
    isBare &&
    !seen.environment &&
    !threw &&
    typeof value !== 'object'
  );
}

function renderTable(cases: Case[], target: Target, context: TestContext): Omit<TestBlock, 'group'> {
  const { values, subject } = context;
  const step = cases[0]?.steps[0] as Step;
  const clashes = (name: string): boolean =>
    name === 'expected' || name === subject.variable || context.model.names.imports.has(name);
  const names = target.params.slice(0, step.args.length).map(({ name }) => (clashes(name) ? `${name}Given` : name));
  const rows = cases.map(({ steps, outcome }) =>
    renderFields([
      ...names.map((name, index): [string, string] => [
        name,
        values.given(steps[0]?.args[index] as Step['args'][number]),
      ]),
      ['expected', values.expected(outcome.value)],
    ]),
  );
  const titleWith = (place: (name: string) => string): string =>
    `returns ${place('expected')} for ${names.map(place).join(', ')}`;
  const { hasEach } = context.templates;
  // A title that is computed is known by a `*` for each such part.
  const title = titleWith((name) => (hasEach ? `$${name}` : '*'));
  const isAsyncSetUp = target.kind !== 'function' && isBuiltAsync(subject.wiring);
  const call = `${step.promised ? 'await ' : ''}${renderCall(step, context, names)}`;
  const code = context.templates.render('table', {
    title: hasEach ? quote(title) : `\`${titleWith((name) => `\${JSON.stringify(${name})}`)}\``,
    isAsync: step.promised || isAsyncSetUp,
    columns: [...names, 'expected'],
    rows,
    arrange:
      target.kind === 'function' ? null : `const { ${subject.variable} } = ${isAsyncSetUp ? 'await ' : ''}setUp();`,
    call,
    assert: values.assert.that(call, { is: 'same', expected: 'expected' }),
  });
  return { title, code, cases };
}
