import type { CallExpression, File, Function as FunctionNode, Node } from '@babel/types';
import { dottedName, leadingName, rootName, spanOf, walk, type Span } from './tree.js';
import { t } from './babel-types.js';

const SUITE = /^([fx]?describe|suite)$/;
const TEST = /^([fx]?it|x?test)$/;
/** Mocha's other names for the two. They are common words, so only a call with a callback counts. */
const SUITE_ALIAS = /^x?context(\.(only|skip))?$/;
const TEST_ALIAS = /^x?specify(\.(only|skip))?$/;
const SUBTEST = /^\w+\.test$/;
/** A test that is neither skipped nor expected to fail. */
const TEST_THAT_MUST_PASS = /^(it|test|fit|specify)(\.(only|concurrent|sequential|each|for|skipIf|runIf))*$/;

/** One `describe` or one test, as written. */
export interface WrittenBlock extends Span {
  kind: 'suite' | 'test';
  /** Those of the suites and tests around it, then its own. A `*` stands for what is computed. */
  titles: string[];
  /** Whether it is run once for each row of a table. */
  isTable: boolean;
  title: Node;
  callback?: FunctionNode;
}

/** A call of `describe`, `it` or the like. */
export interface BlockCall extends Omit<WrittenBlock, keyof Span | 'titles'> {
  call: CallExpression;
}

/** The suites and tests that are statements of their own, outer ones first. */
export function findTestBlocks(ast: File): WrittenBlock[] {
  const blocks: WrittenBlock[] = [];
  walk(ast.program, (node, [nearest, next]) => {
    const parent = nearest?.type === 'AwaitExpression' ? next : nearest;
    const block = parent?.type === 'ExpressionStatement' && readBlockCall(node);
    if (!block) return;
    const { kind, isTable, title, callback } = block;
    const span = spanOf(parent);
    const holder = blocks.findLast((outer) => outer.start < span.start && span.end <= outer.end);
    blocks.push({ kind, ...span, titles: [...(holder?.titles ?? []), textOf(title)], isTable, title, callback });
  });
  return blocks;
}

/** The tests that run and must pass, wherever they stand: `rows.forEach((row) => it(…))` holds one too. */
export function findActiveTests(ast: File): Required<BlockCall>[] {
  const tests: Required<BlockCall>[] = [];
  walk(ast.program, (node) => {
    const block = readBlockCall(node);
    if (block?.callback && TEST_THAT_MUST_PASS.test(leadingName(node)))
      tests.push({ ...block, callback: block.callback });
  });
  return tests;
}

/** The test that the runner reported under `name`, if exactly one could have that name. */
export function testNamed(blocks: WrittenBlock[], name: string): WrittenBlock | undefined {
  const tests = blocks.filter(({ kind }) => kind === 'test');
  const asyncSuites = blocks.filter(({ kind, callback }) => kind === 'suite' && callback?.async);
  // Mocha does not wait for a suite, so what is declared after an `await` in it lands outside all suites.
  const titlesAfterAwait = ({ start, end, titles }: WrittenBlock): string[] =>
    titles.slice(asyncSuites.findLast((suite) => suite.start < start && end <= suite.end)?.titles.length);
  return testTitled(tests, name, ({ titles }) => titles) ?? testTitled(tests, name, titlesAfterAwait);
}

function testTitled(
  tests: WrittenBlock[],
  name: string,
  titlesOf: (test: WrittenBlock) => string[],
): WrittenBlock | undefined {
  const exact = tests.filter((test) => titlesOf(test).join(' > ') === name);
  const fitting = tests.filter((test) => {
    const parts = titlesOf(test)
      .join(' > ')
      .split(/\*|%[sdifjop#]|\$[\w.]+/)
      .map((part) => part.replace(/[.+?^${}()|[\]\\]/g, '\\$&'));
    return new RegExp(`^${parts.join('.*')}$`, 's').test(name);
  });
  return exact[0] ?? (fitting.length === 1 ? fitting[0] : undefined);
}

export function isBeforeHook(node: Node): boolean {
  return isCallOf(node, ['beforeEach', 'beforeAll', 'before']);
}

export function isHookOfEachTest(node: Node): boolean {
  return isCallOf(node, ['beforeEach', 'afterEach']);
}

function isCallOf(node: Node, names: string[]): boolean {
  return node.type === 'CallExpression' && names.includes(dottedName(node.callee) ?? '');
}

function readBlockCall(call: Node): BlockCall | undefined {
  if (call.type !== 'CallExpression') return undefined;
  const name = rootName(call);
  const [title] = call.arguments;
  const callback = call.arguments.find((argument) => t.isFunction(argument));
  // The callback tells a subtest from the `test` of a regular expression.
  const callee = (callback && dottedName(call.callee)) ?? '';
  const isSuite = SUITE.test(name) || SUITE_ALIAS.test(callee);
  if (!title || !(isSuite || TEST.test(name) || TEST_ALIAS.test(callee) || SUBTEST.test(callee))) return undefined;
  return {
    kind: isSuite ? 'suite' : 'test',
    call,
    title,
    callback,
    isTable: call.callee.type === 'CallExpression' || call.callee.type === 'TaggedTemplateExpression',
  };
}

function textOf(title: Node): string {
  if (title.type === 'TemplateLiteral') return title.quasis.map(({ value }) => value.cooked).join('*');
  return title.type === 'StringLiteral' ? title.value : '*';
}
