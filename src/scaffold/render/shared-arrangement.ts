import type { Statement } from '@babel/types';
import { sortBy } from '../../domain/collections.js';
import { namesUsedIn } from '../../edit/render-imports.js';
import { t } from '../../syntax/babel-types.js';
import { parseCode, spanOf, walk } from '../../syntax/tree.js';
import { linesOrNull, type TemplateVariables } from '../templates/variables.js';

type Test = TemplateVariables['test'];

interface Line {
  code: string;
  declares: string[];
  uses: ReadonlyMap<string, unknown>;
  /** The fake function that it arranges. */
  mock: string | undefined;
}

interface Arrangement {
  test: Test;
  /** The names that it takes from `setUp()`, if it calls that. */
  taken: string[] | undefined;
  /** `await ` if the test waits for `setUp()`. */
  waiting: string;
  lines: Line[];
  /** The lines that come before the subject is first used. */
  movable: Line[];
}

/** In characters. Less than this is quicker to read again than to look up. */
const WORTH_SHARING = { each: 60, inAll: 200 };

/**
 * Moves what the tests of one method arrange as its first one does into a function of that `name`.
 * A test uses it only if it needs all of it. `subjects` are the names by which tests reach the code under test.
 */
export function shareArrangement(tests: Test[], name: string, subjects: string[]): { helper?: string; tests: Test[] } {
  const all = tests.flatMap((test) => readArrangement(test, subjects) ?? []);
  const [main, ...others] = all;
  if (!main || main.test !== tests[0]) return { tests };
  const options = others
    .map((other) => commonLines(main, other))
    .map((lines) => ({ lines, users: all.filter((user) => canUse(user, lines)), size: sizeOf(lines) }))
    .filter(({ size, users }) => size >= WORTH_SHARING.each && size * (users.length - 1) >= WORTH_SHARING.inAll);
  const [best] = sortBy(options, ({ size, users }) => -size * (users.length - 1));
  if (!best) return { tests };

  const { lines, users } = best;
  const declared = lines.flatMap(({ declares }) => declares);
  const rewritten = new Map(users.map((user) => [user.test, withHelper(user, lines, name)]));
  const returned = declared.filter((own) => [...rewritten.values()].some(({ wanted }) => wanted.includes(own)));
  const { taken, waiting } = main;
  const needed = (taken ?? []).filter((own) => lines.some(({ uses }) => uses.has(own)));
  const result =
    taken && returned.length === 0 ? 'context' : `{ ${[...(taken ? ['...context'] : []), ...returned].join(', ')} }`;
  const body = [
    ...(taken ? [`const context = ${waiting}setUp();`] : []),
    ...(needed.length > 0 ? [`const { ${needed.join(', ')} } = context;`] : []),
    ...lines.map(({ code }) => code),
    ...(taken || returned.length > 0 ? [`return ${result};`] : []),
  ];
  return {
    helper: `${waiting && 'async '}function ${name}() {\n${body.join('\n')}\n}`,
    tests: tests.map((test) => rewritten.get(test)?.test ?? test),
  };
}

function withHelper(
  { test, taken = [], waiting, lines }: Arrangement,
  shared: Line[],
  name: string,
): { test: Test; wanted: string[] } {
  const own = lines.map(({ code }) => code).filter((code) => !shared.some((line) => line.code === code));
  const used = namesUsedIn(`async () => {\n${[...own, test.act ?? '', test.assert].join('\n')}\n}`);
  const wanted = [...taken, ...shared.flatMap(({ declares }) => declares)].filter((variable) => used.has(variable));
  const opening = wanted.length > 0 ? `const { ${wanted.join(', ')} } = ${waiting}${name}();` : `${waiting}${name}();`;
  return { test: { ...test, arrange: linesOrNull([opening, ...own]) }, wanted };
}

/** Nothing for a test that builds its subject in a way of its own. */
function readArrangement(test: Test, subjects: string[]): Arrangement | undefined {
  const code = test.arrange ?? '';
  const lines = parseCode('draft.ts', code).program.body.map((node) => readLine(node, code));
  const opening = lines[0]?.code.match(/= (await )?setUp\(\);$/) ? lines.shift() : undefined;
  if (lines.some(({ uses, declares }) => uses.has('setUp') || declares.includes('context'))) return undefined;
  if (opening?.declares.includes('context')) return undefined;
  const end = lines.findIndex(({ uses }) => uses.has('await') || subjects.some((subject) => uses.has(subject)));
  const waiting = opening?.uses.has('await') ? 'await ' : '';
  return { test, taken: opening?.declares, waiting, lines, movable: end < 0 ? lines : lines.slice(0, end) };
}

function readLine(node: Statement, source: string): Line {
  const textOf = ({ start, end }: { start: number; end: number }): string => source.slice(start, end);
  const code = textOf(spanOf(node));
  // The innermost call is `when(mock)`, `vi.mocked(mock)` or `mock.mockReturnValue()`, however the library goes on.
  let mock: string | undefined;
  walk(node, (part) => {
    if (!t.isExpressionStatement(node) || !t.isCallExpression(part) || part.start !== node.start) return;
    const { callee } = part;
    const isOnMock = t.isMemberExpression(callee) && !t.isIdentifier(callee.property, { name: 'mocked' });
    const subject = isOnMock ? callee.object : part.arguments[0];
    mock = subject && textOf(spanOf(subject));
  });
  const declares = Object.keys(t.getBindingIdentifiers(node));
  return { code, declares, uses: namesUsedIn(`async () => {\n${code}\n}`), mock };
}

function commonLines(one: Arrangement, other: Arrangement): Line[] {
  let lines = one.movable.filter(({ code }) => other.movable.some((line) => line.code === code));
  for (let count = -1; count !== lines.length;) {
    const chosen = lines;
    count = chosen.length;
    lines = chosen.filter((line) => canMove(line, one, chosen) && canMove(line, other, chosen));
  }
  return lines;
}

function canUse(user: Arrangement, lines: Line[]): boolean {
  const own = user.movable.filter(({ code }) => lines.some((line) => line.code === code));
  const answers = (some: Line[]): string =>
    sortBy(some, ({ mock }) => mock ?? '')
      .flatMap(({ mock, code }) => (mock ? code : []))
      .join();
  return (
    own.length === lines.length && answers(own) === answers(lines) && lines.every((line) => canMove(line, user, lines))
  );
}

/** It needs no variable that stays behind, and the answers of one fake stay together, since their order may count. */
function canMove({ uses, mock }: Line, { lines }: Arrangement, moving: Line[]): boolean {
  return lines
    .filter(({ code }) => !moving.some((line) => line.code === code))
    .every((line) => !line.declares.some((name) => uses.has(name)) && (mock === undefined || line.mock !== mock));
}

function sizeOf(lines: Line[]): number {
  return lines.reduce((sum, { code }) => sum + code.length, 0);
}
