import { createRequire } from 'node:module';
import type * as Babel from '@babel/parser';
import type * as Oxc from 'oxc-parser';
import type { Node, ParseResult, ParserOptions, Program } from 'oxc-parser';

// The parsers load on first use, so that a commit without code pays for neither.
const require = createRequire(import.meta.url);
let oxc: typeof Oxc | undefined;

/** Nothing for a text with a syntax error. */
export function parseModule(text: string, file: string): ParseResult | undefined {
  oxc ??= require('oxc-parser') as typeof Oxc;
  for (const lang of languagesOf(file)) {
    const parsed = oxc.parseSync(file, text, { lang, sourceType: 'unambiguous', preserveParens: false });
    if (parsed.errors.length === 0) return parsed;
  }
  return undefined;
}

/** The same kind of tree for what oxc refuses, such as Flow's annotations or a `return` at the top level. */
export function parseWithBabel(text: string, file: string): Program | undefined {
  const language = /\.[cm]?tsx?$/.test(file) ? 'typescript' : 'flow';
  const { parse } = require('@babel/parser') as typeof Babel;
  try {
    const { program } = parse(text, {
      sourceType: 'unambiguous',
      errorRecovery: true,
      createImportExpressions: true,
      plugins: ['estree', language, 'jsx', 'decorators-legacy', 'exportDefaultFrom'],
    });
    return program as unknown as Program;
  } catch {
    return undefined;
  }
}

/** Visits each node before its children, in the tree of either parser. */
export function visitNodes(root: Node, visit: (node: Node) => void): void {
  // A stack, because generated code can nest deeper than calls may.
  const pending: unknown[] = [root];
  while (pending.length > 0) {
    const value = pending.pop() as Node;
    if (typeof value.type === 'string') visit(value);
    const children: unknown[] = Object.values(value);
    for (const child of children.reverse()) if (typeof child === 'object' && child !== null) pending.push(child);
  }
}

/** Parses a text and visits its nodes. False if it cannot be parsed. */
export function visitText(text: string, file: string, visit: (node: Node) => void): boolean {
  const program = parseModule(text, file)?.program ?? parseWithBabel(text, file);
  if (program) visitNodes(program, visit);
  return program !== undefined;
}

/** `a.b.c` for a chain of names. A part that is no name is left empty. */
export function nameOf(node: Node): string {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'TSAsExpression' || node.type === 'TSNonNullExpression') return nameOf(node.expression);
  if (node.type === 'MetaProperty') return `${node.meta.name}.${node.property.name}`;
  return node.type === 'MemberExpression' ? `${nameOf(node.object)}.${nameOf(node.property)}` : '';
}

/** The languages to try, likeliest first. A text may come without its true name. */
function languagesOf(file: string): ParserOptions['lang'][] {
  if (/\.d\.[cm]?ts$/.test(file)) return ['dts'];
  if (/\.[cm]?ts$/.test(file)) return ['ts', 'tsx'];
  return file.endsWith('.tsx') ? ['tsx'] : ['jsx'];
}
