import type { File, Function as FunctionNode, Node } from '@babel/types';
import { dottedName, isMember, spanOf, t, walk, type Span } from './tree.js';

/** One `describe` or one test, as written. */
export interface WrittenBlock extends Span {
  kind: 'suite' | 'test';
  /** Those of the suites around it, then its own. A `*` stands for what is computed. */
  titles: string[];
  /** Whether it is run once for each row of a table. */
  isTable: boolean;
  title: Node;
  callback?: FunctionNode;
}

export function findTestBlocks(ast: File): WrittenBlock[] {
  const blocks: WrittenBlock[] = [];
  walk(ast.program, (node, [parent]) => {
    const name = node.type === 'CallExpression' && parent?.type === 'ExpressionStatement' ? rootName(node.callee) : '';
    const kind = /^[fx]?describe$|^suite$/.test(name) ? 'suite' : /^[fx]?it$|^x?test$/.test(name) ? 'test' : undefined;
    if (!kind || !parent || node.type !== 'CallExpression' || !node.arguments[0]) return;
    const span = spanOf(parent);
    const holder = blocks.findLast(
      (block) => block.kind === 'suite' && block.start < span.start && span.end <= block.end,
    );
    const [title] = node.arguments;
    const callback = node.arguments.find((argument) => t.isFunction(argument));
    const isTable = node.callee.type === 'CallExpression' || node.callee.type === 'TaggedTemplateExpression';
    blocks.push({ kind, ...span, titles: [...(holder?.titles ?? []), textOf(title)], isTable, title, callback });
  });
  return blocks;
}

/** The test that the runner reported under `name`, if exactly one could have that name. */
export function testNamed(blocks: WrittenBlock[], name: string): WrittenBlock | undefined {
  const tests = blocks.filter(({ kind }) => kind === 'test');
  const exact = tests.filter(({ titles }) => titles.join(' > ') === name);
  const fitting = tests.filter(({ titles }) => {
    const parts = titles
      .join(' > ')
      .split(/\*|%[sdifjop#]|\$[\w.]+/)
      .map((part) => part.replace(/[.+?^${}()|[\]\\]/g, '\\$&'));
    return new RegExp(`^${parts.join('.*')}$`, 's').test(name);
  });
  return exact[0] ?? (fitting.length === 1 ? fitting[0] : undefined);
}

export function isBeforeHook(node: Node): boolean {
  return node.type === 'CallExpression' && ['beforeEach', 'beforeAll'].includes(dottedName(node.callee) ?? '');
}

function rootName(callee: Node): string {
  if (isMember(callee)) return rootName(callee.object);
  if (callee.type === 'CallExpression') return rootName(callee.callee);
  return callee.type === 'TaggedTemplateExpression'
    ? rootName(callee.tag)
    : callee.type === 'Identifier'
      ? callee.name
      : '';
}

function textOf(title: Node): string {
  if (title.type === 'TemplateLiteral') return title.quasis.map(({ value }) => value.cooked).join('*');
  return title.type === 'StringLiteral' ? title.value : '*';
}
