import type { CallExpression, Function as FunctionNode, Node } from '@babel/types';
import { digest } from '../../domain/collections.js';
import { dottedName, isMember, keyName, lineOf, spanOf, t, unwrap } from '../../syntax/tree.js';
import type { Double } from '../../domain/finding.js';
import type { Mocks } from './mocks.js';
import { findAll, methodCall } from './origins.js';
import { textOf } from './sources.js';

export interface Assertion {
  subject: Node;
  /** `not`, `resolves` and the like, then the matcher. */
  words: string[];
  expected: Node[];
}

export interface TestCase {
  /** Where a finding about the test points. */
  place: Double;
  body: FunctionNode;
  assertions: Assertion[];
  /** Its calls, but for those of the runner and of the language's own functions. */
  acts: CallExpression[];
  /** Whether it may also assert through a helper, a hook or a `throw`. */
  mayAssertElsewhere: boolean;
}

const TEST = /^(it|test|fit)(\.(only|concurrent|sequential|each|for|skipIf|runIf))*$/;
const RUNNER_OR_LANGUAGE = /^(expect|vi|vitest|jest|console|Promise|JSON|Object|Array|Math|String|Number)(\.|$)/;
const ASSERTING_NAME = /(^|\.)(assert|expect|verify|check|should|ensure|(get|find)(All)?By[A-Z]\w*$)/;
const ASSERTING_TEXT = /\b(expect|assert)\w*\s*[.(]/;

export function findTestCases(mocks: Mocks): TestCase[] {
  const { file, text } = mocks.code;
  const textAt = (node: Node): string => text.slice(spanOf(node).start, spanOf(node).end);
  const hooksAssert = mocks.calls.some(
    (call) => /^(before|after)Each$/.test(dottedName(call.callee) ?? '') && ASSERTING_TEXT.test(textAt(call)),
  );
  const isAssertingHelper = ({ callee }: CallExpression): boolean => {
    const { node, specifier } = mocks.originOf(callee);
    const helperFile = specifier === undefined ? undefined : mocks.fileOf(specifier);
    if (helperFile && mocks.codebase.roleOf(helperFile) === 'test')
      return ASSERTING_TEXT.test(textOf(mocks.codebase, helperFile));
    if (t.isFunction(node) && ASSERTING_TEXT.test(textAt(node))) return true;
    const name = dottedName(callee) ?? methodCall(mocks.scopes.parentOf(callee) ?? callee)?.name ?? '';
    const isMethodOfSubject = t.isNewExpression(node);
    return !helperFile && !isMethodOfSubject && ASSERTING_NAME.test(name);
  };

  return mocks.calls.flatMap((call) => {
    const [title] = call.arguments;
    const body = call.arguments.find((argument) => t.isFunction(argument));
    if (!title || !body || !TEST.test(firstName(call.callee))) return [];
    const calls = findAll(body, t.isCallExpression);
    const acts = calls.filter(
      (act) => !RUNNER_OR_LANGUAGE.test(firstName(act.callee)) && !/^mock[A-Z]/.test(methodCall(act)?.name ?? ''),
    );
    const name = t.isStringLiteral(title) ? title.value : textAt(title).replace(/^`|`$/g, '');
    return {
      place: { name, file, line: lineOf(call), id: digest(`${file}:test:${call.start}`, 10) },
      body,
      assertions: calls.flatMap((candidate) => assertionAt(mocks, candidate) ?? []),
      acts,
      mayAssertElsewhere: hooksAssert || acts.some(isAssertingHelper) || findAll(body, t.isThrowStatement).length > 0,
    };
  });
}

function assertionAt({ scopes }: Mocks, call: CallExpression): Assertion | undefined {
  const [subject] = call.arguments;
  if (!subject || !/^expect(\.(soft|poll))?$/.test(dottedName(call.callee) ?? '')) return undefined;
  const words: string[] = [];
  let outer = scopes.parentOf(call);
  for (; outer && isMember(outer); outer = scopes.parentOf(outer)) {
    words.push(keyName(outer.property, outer.computed) ?? '');
  }
  return { subject, words, expected: t.isCallExpression(outer) ? outer.arguments : [] };
}

/** The dotted name that a chain of calls begins with: `it.each` for `it.each(rows)`, `expect` for `expect(a).toBe`. */
function firstName(callee: Node): string {
  const node = unwrap(callee);
  if (t.isCallExpression(node)) return firstName(node.callee);
  if (t.isTaggedTemplateExpression(node)) return firstName(node.tag);
  return dottedName(node) ?? (isMember(node) ? firstName(node.object) : '');
}
