import type { CallExpression, Node, Statement } from '@babel/types';
import { isObjectPattern, merge, typeOf, type Pattern } from '../domain/calls/pattern.js';
import { maskPrivate, privateTextIn } from '../domain/calls/privacy.js';
import { quote, renderExpected, renderValue } from '../domain/calls/render.js';
import { stubFor, type PinnedBlame } from '../findings/pinned.js';
import type { Mutant } from '../domain/mutant.js';
import { dottedName, isMember, keyName, parseCode, pathTo, spanOf, t, walk } from '../syntax/tree.js';
import { testNamed, type WrittenBlock } from '../syntax/test-blocks.js';
import { applySplices, indentOf, insertion, type Edit } from '../edit/splices.js';
import { handlesFor, runnerImport, statementsOf, type Handle } from './double-access.js';
import type { Workbench } from './file-under-repair.js';

interface Observed {
  threw: boolean;
  value: Pattern;
}

/** Adds a test beside one that makes the call: the same set-up, the missing answer, and what then comes of the call. */
export async function addSiblingTest(bench: Workbench, blame: PinnedBlame, targets: Mutant[]): Promise<string[]> {
  const { use, experiment, answer } = blame;
  const given = answer === undefined ? "new Error('failed')" : renderExpected(answer);
  const subject = enclosingName(bench, use.traced.call);
  for (const index of new Set(
    given.includes('expect.') || !use.traced.isMock ? [] : use.calls.map(({ test }) => test),
  )) {
    const test = testNamed(bench.blocks, bench.clean.testName(index) ?? '');
    const act = test && !test.isTable && subject !== undefined ? findAct(test, subject) : undefined;
    const [handle] = test && act ? handlesFor(bench, test, use.traced) : [];
    if (!test || !act || !handle) continue;

    const { api, isTypeScript } = bench.style;
    const mock =
      isTypeScript && use.traced.site.kind !== 'mock' ? `${api}.mocked(${handle.expression})` : handle.expression;
    const stub = `${mock}.${stubFor(experiment.promised, answer === undefined, given).replace('(', 'Once(')};`;
    const call = bench.original.slice(spanOf(act.call).start, spanOf(act.call).end);
    const title = `handles ${use.traced.call.name} ${answer === undefined ? 'failing' : `answering ${renderValue(answer, 50)}`}`;
    const sibling = (ending: string, isAsync: boolean): Promise<Edit> =>
      siblingOf(bench, test, act.statement, handle, { title, isAsync, lines: [stub, '', ending] });

    const watching = `globalThis.__tdd__.note(await (async () => ${call})().then((value) => ({ threw: false, value }), (value) => ({ threw: true, value })));`;
    const observed = observedIn(bench, await bench.observe({ ...(await sibling(watching, true)), runsNewCode: true }));
    const assertion = observed && assertionOn(call, observed, test.callback?.async === true);
    if (
      assertion &&
      (
        await bench.attempt(
          { ...(await sibling(assertion, test.callback?.async === true)), runsNewCode: true },
          targets,
        )
      ).length > 0
    )
      return [`added the test "${title}"`];
    break;
  }
  return [];
}

/** The name of the function that holds the call in production code. */
function enclosingName({ mutated }: Workbench, call: PinnedBlame['use']['traced']['call']): string | undefined {
  const holders = pathTo(parseCode(call.file, mutated.texts.get(call.file) ?? ''), call);
  const named = holders.findLast(
    (node, index) =>
      t.isClassMethod(node) ||
      t.isFunctionDeclaration(node) ||
      (t.isVariableDeclarator(node) && t.isFunction(holders[index - 1])),
  );
  if (named?.type === 'ClassMethod') return keyName(named.key, named.computed);
  return named && 'id' in named && named.id ? dottedName(named.id) : undefined;
}

function findAct(test: WrittenBlock, name: string): { statement: Statement; call: CallExpression } | undefined {
  for (const statement of statementsOf(test)) {
    const calls: CallExpression[] = [];
    walk(statement, (node) => {
      if (
        node.type === 'CallExpression' &&
        (isMember(node.callee) ? keyName(node.callee.property, false) : dottedName(node.callee)) === name
      )
        calls.push(node);
    });
    if (calls[0]) return { statement, call: calls[0] };
  }
  return undefined;
}

async function siblingOf(
  bench: Workbench,
  test: WrittenBlock,
  act: Node,
  handle: Handle,
  { title, isAsync, lines }: { title: string; isAsync: boolean; lines: string[] },
): Promise<Edit> {
  const { original } = bench;
  const isWithin = ({ start }: { start: number }): boolean => test.start <= start && start < test.end;
  const arrangement = statementsOf(test)
    .filter((statement) => spanOf(statement).end <= spanOf(act).start)
    .flatMap((statement) => {
      const { start, end } = spanOf(statement);
      const own = handle.splices
        .filter((splice) => start <= splice.start && splice.end <= end)
        .map((splice) => ({ ...splice, start: splice.start - start, end: splice.end - start }));
      const code = applySplices(original.slice(start, end), own) ?? '';
      return /^(await )?expect\b/.test(code) ? [] : code;
    });
  const body = [...arrangement, ...lines].join('\n');
  // What only the old test's assertions used would now be unused.
  const isUsed = (name: string): boolean =>
    body.split(new RegExp(`(?<![\\w$])${name.replaceAll('$', '\\$')}(?![\\w$])`)).length > 2;
  const trimmed = body.replace(
    /^const \{([\w$,\s]+)\} =/gm,
    (_, names: string) =>
      `const { ${names
        .split(',')
        .map((name) => name.trim())
        .filter((name) => name && isUsed(name))
        .join(', ')} } =`,
  );
  const keyword = original.slice(test.start).startsWith('test') ? 'test' : 'it';
  const code = await bench.formatAt(
    `${keyword}(${quote(title)}, ${isAsync ? 'async ' : ''}() => {\n${trimmed}\n});`,
    indentOf(original, test.start),
    test.titles.length - 1,
  );
  const imports = [
    ...(handle.imports ?? []),
    ...runnerImport(bench, 'expect'),
    ...(code.includes(`${bench.style.api}.`) ? runnerImport(bench, bench.style.api) : []),
  ];
  return {
    splices: [
      ...handle.splices.filter((splice) => !isWithin(splice)),
      insertion(test.end, bench.lineEnd.repeat(2) + code),
    ],
    imports,
  };
}

function observedIn({ mutated }: Workbench, results: { notes: unknown[] }[]): Observed | undefined {
  const [first, second] = results.map(({ notes }) => notes[0] as Pattern | undefined);
  const both =
    first === undefined || second === undefined
      ? undefined
      : maskPrivate(merge(first, second), privateTextIn([mutated.snapshot.tree], process.env));
  return isObjectPattern(both) && typeof both.fields['threw'] === 'boolean'
    ? {
        threw: both.fields['threw'],
        value: 'value' in both.fields ? both.fields['value'] : { is: 'undefined', text: 'undefined' },
      }
    : undefined;
}

function assertionOn(call: string, { threw, value }: Observed, isAsync: boolean): string | undefined {
  if (!threw) {
    const matcher =
      typeOf(value) === 'undefined'
        ? 'toBeUndefined()'
        : `${typeof value === 'object' ? 'toEqual' : 'toBe'}(${renderExpected(value)})`;
    return `expect(${isAsync ? 'await ' : ''}${call}).${matcher};`;
  }
  const message = isObjectPattern(value) && value.class !== 'TypeError' ? value.fields['message'] : undefined;
  // A TypeError is most likely a bug that the missing answer has found, and no test should pin that.
  if (typeof message !== 'string') return undefined;
  return isAsync
    ? `await expect(${call}).rejects.toThrow(${quote(message)});`
    : `expect(() => ${call}).toThrow(${quote(message)});`;
}
