import type { CallExpression, Function as FunctionNode, Node } from '@babel/types';
import { digest, uniqueBy } from '../../domain/collections.js';
import type { Double } from '../../domain/finding.js';
import type { Assertion } from '../../syntax/dialects/dialect.js';
import { isMockApiName, readAssertion } from '../../syntax/dialects/dialects.js';
import { findActiveTests, isHookOfEachTest } from '../../syntax/test-blocks.js';
import {
  dottedName,
  findAll,
  hasNode,
  isCall,
  isMember,
  lastName,
  lineOf,
  rootName,
  spanOf,
  walk,
} from '../../syntax/tree.js';
import { t } from '../../syntax/babel-types.js';
import type { FileDoubles } from './file-doubles.js';
import { steeredMock } from './origins.js';
import { oncePerFile } from './sources.js';

export interface TestCase {
  /** Where a finding about the test points. */
  place: Double;
  body: FunctionNode;
  assertions: Assertion[];
  /** Its calls, but for those of a mock library and of the language's own functions. */
  acts: CallExpression[];
  /** Whether it may also assert through a helper, a hook or a `throw`. */
  mayAssertElsewhere: boolean;
}

const BUILT_IN = ['console', 'Promise', 'JSON', 'Object', 'Array', 'Math', 'String', 'Number'];
const ASSERTING_HELPER = /(^|\.)(assert|expect|verify|check|should|ensure|(get|find)(All)?By[A-Z]\w*$)/;
const ASSERTING_WORD = /^(expect|assert|should$)/;

const fileMayAssert = oncePerFile(({ program }) => mayAssert(program));

export function findTestCases(doubles: FileDoubles): TestCase[] {
  const { file, text, ast } = doubles.code;
  const hooksAssert = doubles.calls.some((call) => isHookOfEachTest(call) && mayAssert(call));
  // What a Sinon mock expects is checked when it is called, wherever it was made.
  const setsExpectations = doubles.calls.some(({ callee }) => lastName(callee) === 'expects');
  return findActiveTests(ast).map(({ call, title, callback: body }) => {
    const acts = findAll(body, t.isCallExpression).filter(isAct);
    return {
      place: {
        name: titleAsWritten(title, text),
        file,
        line: lineOf(call),
        id: digest(`${file}:test:${call.start}`, 10),
      },
      body,
      assertions: assertionsIn(body),
      acts,
      mayAssertElsewhere:
        hooksAssert ||
        setsExpectations ||
        acts.some((act) => callsAssertingHelper(doubles, act)) ||
        hasNode(body, t.isThrowStatement),
    };
  });
}

function isAct(call: CallExpression): boolean {
  const name = rootName(call);
  return !isMockApiName(name) && !BUILT_IN.includes(name) && !steeredMock(call) && !readAssertion(call);
}

function titleAsWritten(title: Node, text: string): string {
  if (t.isStringLiteral(title)) return title.value;
  const { start, end } = spanOf(title);
  return t.isTemplateLiteral(title) ? text.slice(start + 1, end - 1) : text.slice(start, end);
}

function assertionsIn(body: Node): Assertion[] {
  const assertions: Assertion[] = [];
  walk(body, (node) => {
    const assertion = readAssertion(node);
    if (assertion) assertions.push(assertion);
  });
  // Each link of a chain reads as an assertion. The walk meets the whole chain first.
  return uniqueBy(assertions, ({ subject }) => subject);
}

function callsAssertingHelper(doubles: FileDoubles, { callee }: CallExpression): boolean {
  const { node, specifier } = doubles.originOf(callee);
  const helperFile = specifier === undefined ? undefined : doubles.fileOf(specifier);
  if (helperFile && doubles.codebase.roleOf(helperFile) === 'test')
    return fileMayAssert(doubles.codebase, helperFile) ?? true;
  if (t.isFunction(node) && mayAssert(node)) return true;
  const isMethodOfSubject = t.isNewExpression(node);
  return !helperFile && !isMethodOfSubject && ASSERTING_HELPER.test(dottedName(callee) ?? lastName(callee) ?? '');
}

/** Goes by names alone, so that it also knows libraries without a dialect: `assert.ok(…)`, `request.expect(200)`. */
function mayAssert(code: Node): boolean {
  const isAssertingWord = (name: Node | null | undefined): boolean =>
    ASSERTING_WORD.test((name && lastName(name)) ?? '');
  return hasNode(code, (node) => {
    if (isCall(node)) return isAssertingWord(node.callee);
    if (isMember(node)) return isAssertingWord(node.object);
    return t.isMethod(node) ? isAssertingWord(node.key) : t.isFunctionDeclaration(node) && isAssertingWord(node.id);
  });
}
