import path from 'node:path';
import { quote } from '../../domain/calls/render.js';
import type { FileModel } from '../model/file-model.js';
import { Names } from '../model/names.js';
import { READERS } from '../explore/later/async-iterable.js';
import type { Exploration } from '../explore/plan.js';
import { BUILT_IN, type Templates } from '../templates/templates.js';
import { valuesIn } from './arrange.js';
import { namesUsedIn } from '../../edit/render-imports.js';
import type { Destination } from './destination.js';
import { renderModule } from './module.js';
import { isHook, renderHooks } from './hooks.js';
import { trimFakes } from './trim.js';
import { renderSuite, type Suite, type TestBlock } from './suite.js';
import { USUAL_SPELLING, ValueWriter, type Spelling } from './values.js';

/** A test file in parts, so that it can be written whole or added to one that exists. */
export interface Draft {
  /** Types, builders and hooks that all suites share. */
  shared: string[];
  suites: Suite[];
}

export const REVIEW_NOTE = `// The expected values here record what the code did when this file was generated, right or wrong.
// Review each one before you rely on it.`;

/** `todos` is by subject, then by target. */
export function draftFile(
  model: FileModel,
  explorations: Exploration[],
  todos: string[][][],
  withBuilders: boolean,
  templates: Templates = BUILT_IN,
  spelling: Spelling = USUAL_SPELLING,
): Draft {
  for (const seen of explorations.flatMap((exploration) => exploration.cases)) trimFakes(seen);
  const cases = explorations.flatMap((exploration) => exploration.cases);
  const given = explorations.flatMap(({ slots, cases: own }) => [
    ...slots,
    ...own.flatMap((seen) => [
      ...seen.slots.filter((slot, index) => JSON.stringify(slot) !== JSON.stringify(slots[index])),
      ...seen.steps.flatMap(({ args }) => args),
      ...seen.calls.filter(({ isSetUp }) => !isSetUp).flatMap(({ reply }) => valuesIn(reply)),
    ]),
  ]);
  const values = new ValueWriter(model, new Names([...model.names.taken]), given, spelling, withBuilders);
  const suites = model.subjects
    .map((subject, index) =>
      renderSuite(
        model,
        subject,
        explorations[index] as Exploration,
        todos[index] ?? [],
        values,
        templates,
        withBuilders,
      ),
    )
    .filter(({ groups }) => groups.length > 0);

  const hooks =
    cases.length === 0
      ? []
      : renderHooks(
          model,
          cases.some(({ readsClock }) => readsClock),
          spelling.fakes,
        );
  const aliases = model.typeAliases.map(({ name, type }) => ({ name, code: `type ${name} = ${type};` }));
  const optional = [
    ...aliases,
    ...READERS,
    ...values.builders.declarations(spelling.fakes.partOf),
    values.builders.remover(),
    ...spelling.fakes.helpers,
  ];
  return {
    shared: [
      ...inUse(
        optional,
        suites.map((suite) => renderDescribe(suite, suite.declarations)),
      ),
      ...hooks,
    ],
    suites,
  };
}

export function renderFile(model: FileModel, destination: Destination, { shared, suites }: Draft): string {
  const hasCases = testsOf(suites).some(({ cases }) => cases.length > 0);
  // With several classes, each keeps its setUp to itself.
  const isAlone = suites.filter(({ declarations }) => declarations.length > 0).length <= 1;
  const hoisted = isAlone ? suites.flatMap(({ declarations }) => declarations) : [];
  // A hook outside any `describe` may run for the tests of every file.
  const hooks = destination.style.write.keepsHooksInFile ? [] : shared.filter(isHook);
  const [only] = hooks.length > 0 && suites.length === 1 ? suites : [];
  const name = path.posix.basename(destination.path).replace(/([._-](test|spec))?\.\w+$/, '');
  const blocks = only
    ? [renderDescribe({ ...only, title: only.title ?? name }, hooks)]
    : suites.map((suite) => renderDescribe(suite, isAlone ? [] : suite.declarations));
  const around = (): string =>
    (destination.templates ?? BUILT_IN).render('describe', {
      title: quote(name),
      body: [...hooks, ...blocks].join('\n\n'),
    });
  const body = [
    ...shared.filter((code) => !hooks.includes(code)),
    ...hoisted,
    ...(only || hooks.length === 0 ? blocks : [around()]),
  ];
  return renderModule(model, destination, body.join('\n\n'), hasCases ? { note: REVIEW_NOTE } : { mocks: [] });
}

export function renderDescribe({ title, groups }: Suite, declarations: string[]): string {
  const templates = groups[0]?.templates ?? BUILT_IN;
  const describe = (name: string, body: string): string => templates.render('describe', { title: quote(name), body });
  const body = [
    ...declarations,
    ...groups.map(({ title: name, helpers = [], tests }) => {
      const code = [...helpers, joinTests(tests)].join('\n\n');
      // The function that a factory returns goes by the factory's name, and needs no `describe` of its own.
      return name === title ? code : describe(name, code);
    }),
  ].join('\n\n');
  return title === undefined ? body : describe(title, body);
}

export function testsOf(suites: Suite[]): TestBlock[] {
  return suites.flatMap(({ groups }) => groups.flatMap(({ tests }) => tests));
}

/** A blank line parts the tests, except between two todos. */
function joinTests(tests: TestBlock[]): string {
  const isTodo = (index: number): boolean => tests[index]?.cases.length === 0;
  return tests
    .map(({ code }, index) => (index === 0 || (isTodo(index - 1) && isTodo(index)) ? code : `\n${code}`))
    .join('\n');
}

/** The declarations that `users` need, directly or through one another. */
function inUse(declarations: { name: string; code: string }[], users: string[]): string[] {
  const kept = new Set<string>();
  const readers = new Set(users);
  for (const code of readers) {
    const used = namesUsedIn(code);
    for (const declaration of declarations.filter(({ name }) => used.has(name))) {
      kept.add(declaration.code);
      readers.add(declaration.code);
    }
  }
  return declarations.map(({ code }) => code).filter((code) => kept.has(code));
}
