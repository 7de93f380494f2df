// A new test beside an existing one: the same set-up and act, but another answer from one double.
import { renderValue, quote } from '../../domain/calls/render.js';
import { isObjectPattern } from '../../domain/calls/pattern.js';
import { sortBy, uniqueBy } from '../../domain/collections.js';
import { combine, exceptWithin, NO_EDIT, type Edit } from '../../edit/edit.js';
import { withoutUnusedVariables } from '../../edit/unused-variables.js';
import { withoutUnusedDestructuring } from '../../edit/unused.js';
import { t } from '../../syntax/babel-types.js';
import { scopesOf } from '../../syntax/scopes.js';
import { findTestBlocks, type WrittenBlock } from '../../syntax/test-blocks.js';
import { hasNode, parseCode, pathTo, spanOf } from '../../syntax/tree.js';
import type { FileUnderRepair } from '../file-under-repair.js';
import { firstNameOf } from '../test-code.js';
import { actsOf, callersOf, type Act } from './act.js';
import { stubbingsFor, type MissingAnswer, type Stubbing } from './stubbing.js';

export interface Sibling {
  /** The test that is copied. */
  test: WrittenBlock;
  /** The code that sets production code going. */
  act: string;
  /** Adds the test, with `ending` in the place of the act. */
  add: (title: string, ending: Ending) => Promise<Edit>;
}

export interface Ending {
  lines: string[];
  /** What the lines need, in the copied set-up or elsewhere. */
  edit?: Edit;
  /** The test is marked as one that fails. */
  fails?: boolean;
}

const ACTS_OF_A_TEST = 2;
const MOST_SIBLINGS = 4;

/** The siblings that compile, of the tests that get to the call. Those in which the double fails come last. */
export async function* siblingsFor(file: FileUnderRepair, missing: MissingAnswer): AsyncGenerator<Sibling> {
  const { editor, mutated } = file;
  const { traced, calls } = missing.use;
  const callers = callersOf(parseCode(traced.call.file, mutated.texts.get(traced.call.file) ?? ''), traced.call);
  const sources = uniqueBy(calls, ({ test }) => test).flatMap((call) => {
    // A call outside any test may come from a `beforeAll`, which any test of its suite stands for.
    const tests =
      call.test < 0 ? findTestBlocks(editor.ast).filter(({ kind }) => kind === 'test') : [file.testAt(call.test)];
    return tests.flatMap((test) =>
      test && !test.isTable
        ? actsOf(editor.ast, test, callers)
            .slice(0, ACTS_OF_A_TEST)
            .map((act) => ({ test, act, call }))
        : [],
    );
  });
  const ranked = sortBy(
    uniqueBy(sources, ({ act }) => act.expression),
    ({ call }) => call.answer?.threw === true,
  );
  for (const source of ranked.slice(0, MOST_SIBLINGS)) {
    const { test, act } = source;
    const code = editor.textOf(act.expression);
    for (const stubbing of stubbingsFor(file, missing, source)) {
      const add: Sibling['add'] = (title, ending) => addCopy(file, test, act, stubbing, title, ending);
      if (!(await file.compiles(await add('compiles', { lines: [`${code};`] })))) continue;
      yield { test, act: code, add };
      break;
    }
  }
}

/** Names the answer, in the manner of the test beside it. A title that `isUnique` is numbered if it is taken. */
export function titleFor(
  file: FileUnderRepair,
  test: WrittenBlock,
  { use, experiment }: MissingAnswer,
  { isUnique = true } = {},
): string {
  const { path, value, response } = experiment;
  const verb = /^should\b/i.test(test.titles.at(-1) ?? '') ? 'should handle' : 'handles';
  const shown = value === undefined ? '' : isObjectPattern(value) ? 'present' : renderValue(value, 40);
  const what = response
    ? `answering with status ${response.status}`
    : value === undefined
      ? 'failing'
      : path.length > 0
        ? `answering with ${path.join('.')} ${shown}`
        : `answering ${isObjectPattern(value) ? 'an object' : shown}`;
  const title = `${verb} ${use.traced.call.callee} ${what}`;
  let unique = title;
  for (let count = 2; isUnique && file.hasTestTitled(unique); count++) unique = `${title} (${count})`;
  return unique;
}

export function keywordOf({ editor }: FileUnderRepair, test: WrittenBlock): 'it' | 'test' {
  const testCall = pathTo(editor.ast, test).find((node) => t.isExpressionStatement(node));
  return testCall && firstNameOf(testCall.expression) === 'test' ? 'test' : 'it';
}

async function addCopy(
  file: FileUnderRepair,
  test: WrittenBlock,
  { setUp }: Act,
  stubbing: Stubbing,
  title: string,
  { lines, edit = NO_EDIT, fails }: Ending,
): Promise<Edit> {
  const { editor, path } = file;
  const { write } = file.style;
  const copied = setUp.map((statement, index) => {
    const gap = editor.original.slice(spanOf(setUp[index - 1] ?? statement).end, spanOf(statement).start);
    return (/\n\s*\n/.test(gap) ? '\n' : '') + editor.textOf(statement, combine(stubbing.inCopy, edit));
  });
  const statements = [...copied, ...stubbing.lines, '', ...lines].join('\n');
  // The copy has no use for what only the original's assertions needed.
  const body = withoutUnusedVariables(path, withoutUnusedDestructuring(path, statements));
  const keyword = keywordOf(file, test);
  const isAsync = hasNode(parseCode(path, body).program, (node) => t.isAwaitExpression(node));
  const declaring = fails ? write.failingTest(keyword) : keyword;
  const code = `${declaring}(${quote(title)}, ${isAsync ? 'async ' : ''}${headFor(test, path, body)} {\n${body}\n});`;
  return combine(
    exceptWithin(test, combine(stubbing.edit, edit)),
    await editor.addTestAfter(test, code),
    file.importsFor(code),
  );
}

/** A copy gets the runner's context as the original does, if it uses it: as `this`, or as a parameter such as `t`. */
function headFor({ callback }: WrittenBlock, path: string, body: string): string {
  const ast = parseCode(path, body);
  const [context] = callback?.params ?? [];
  const parameter = t.isIdentifier(context) && scopesOf(ast).freeNames().has(context.name) ? context.name : '';
  const needsThis = t.isFunctionExpression(callback) && hasNode(ast.program, t.isThisExpression);
  return needsThis ? `function (${parameter})` : `(${parameter}) =>`;
}
