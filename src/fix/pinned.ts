import type { CallExpression, Statement } from '@babel/types';
import { quote, renderValue } from '../domain/calls/render.js';
import type { Mutant } from '../domain/mutant.js';
import { combine, exceptWithin, importing, NO_EDIT, type Edit } from '../edit/edit.js';
import { withoutUnusedDestructuring } from '../edit/unused.js';
import type { TracedDouble } from '../findings/doubles.js';
import type { PinnedBlame } from '../findings/pinned-blames.js';
import type { Stub } from '../findings/pinned-stub.js';
import { scopesOf } from '../syntax/scopes.js';
import type { WrittenBlock } from '../syntax/test-blocks.js';
import { dottedName, isMember, keyName, parseCode, pathTo, spanOf, walk } from '../syntax/tree.js';
import { t } from '../syntax/babel-types.js';
import { waysToAccess, type DoubleAccess } from './double-access.js';
import type { FileUnderRepair } from './file-under-repair.js';
import { assertionOn, observeOutcome, renderOutcomeNote } from './outcome.js';
import { firstNameOf, isAssertion, statementsOf } from './test-code.js';

/** An existing test that calls the function which branches on the double's answer. */
interface TestToCopy {
  test: WrittenBlock;
  call: CallExpression;
  /** The statements before that call, without assertions. */
  setUp: Statement[];
  access: DoubleAccess;
}

/** Adds a test beside one that makes the call: the same set-up, the missing answer, and what then comes of the call. */
export async function addSiblingTest(file: FileUnderRepair, blame: PinnedBlame, targets: Mutant[]): Promise<string[]> {
  const { use, answer, stub, experiment } = blame;
  const source = use.traced.isMock ? findTestToCopy(file, blame) : undefined;
  if (!source || !stub) return [];

  const given = experiment.response
    ? `status ${experiment.response.status}`
    : answer !== undefined && renderValue(answer, 50);
  const title = `handles ${use.traced.call.name} ${given ? `answering ${given}` : 'failing'}`;
  const line = renderStub(file, blame, source.access.expression, stub);
  const name = stub.fromRxjs;
  const imports = name ? importing({ local: name, name, specifier: 'rxjs', isType: false, isPackage: true }) : NO_EDIT;
  const endingIn = async (ending: string, isAsync: boolean): Promise<Edit> =>
    combine(await addCopy(file, source, { title, isAsync, lines: [line, '', ending] }), imports);
  const call = file.editor.textOf(source.call);
  const isAsync = source.test.callback?.async === true;

  const outcome = await observeOutcome(file, await endingIn(renderOutcomeNote(call), true));
  const assertion = outcome && assertionOn(call, outcome, isAsync);
  if (!assertion) return [];
  const isKept = await file.tryEdit(await endingIn(assertion, isAsync), targets, { runsNewCode: true });
  return isKept ? [`added the test "${title}"`] : [];
}

function findTestToCopy(file: FileUnderRepair, { use }: PinnedBlame): TestToCopy | undefined {
  const caller = nameOfCaller(file, use.traced);
  if (caller === undefined) return undefined;
  for (const index of new Set(use.calls.map(({ test }) => test))) {
    const test = file.testAt(index);
    const call = test && !test.isTable ? firstCallOf(caller, test) : undefined;
    if (!test || !call) continue;
    const [access] = waysToAccess(file, test, use.traced);
    const before = statementsOf(test).filter((statement) => spanOf(statement).end <= spanOf(call).start);
    if (access) return { test, call, setUp: before.filter((statement) => !isAssertion(statement)), access };
  }
  return undefined;
}

/** The name of the outermost function in production code that holds the call to the double. */
function nameOfCaller({ mutated }: FileUnderRepair, { call }: TracedDouble): string | undefined {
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

function firstCallOf(name: string, test: WrittenBlock): CallExpression | undefined {
  const calls: CallExpression[] = [];
  for (const statement of statementsOf(test))
    walk(statement, (node) => void (node.type === 'CallExpression' && calls.push(node)));
  return calls.find(({ callee }) => (isMember(callee) ? keyName(callee.property, false) : dottedName(callee)) === name);
}

/** The statement that has the double give the missing answer once. */
function renderStub({ style }: FileUnderRepair, blame: PinnedBlame, double: string, stub: Stub): string {
  const needsCast = style.isTypeScript && blame.use.traced.site.kind !== 'mock';
  return `${style.write.answer(needsCast ? style.write.asMock(double) : double, { ...stub, isOnce: true })};`;
}

/** Adds a test with the set-up of `test`, followed by `lines`. The original test stays as it is. */
async function addCopy(
  file: FileUnderRepair,
  { test, setUp, access }: TestToCopy,
  { title, isAsync, lines }: { title: string; isAsync: boolean; lines: string[] },
): Promise<Edit> {
  const { editor, path } = file;
  const { api } = file.style.write;
  const statements = [...setUp.map((statement) => editor.textOf(statement, access.edit)), ...lines];
  // The copy has no use for what only the original's assertions needed.
  const body = withoutUnusedDestructuring(path, statements.join('\n'));
  const testCall = pathTo(editor.ast, test).find((node) => t.isExpressionStatement(node));
  const keyword = testCall && firstNameOf(testCall.expression) === 'test' ? 'test' : 'it';
  const code = `${keyword}(${quote(title)}, ${isAsync ? 'async ' : ''}() => {\n${body}\n});`;
  const usesApi = scopesOf(parseCode(path, code)).freeNames().has(api);
  return combine(
    exceptWithin(test, access.edit),
    await editor.addTestAfter(test, code),
    file.importFromRunner('expect'),
    usesApi ? file.importFromRunner(api) : NO_EDIT,
  );
}
