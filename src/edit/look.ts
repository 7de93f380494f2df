import type { Node } from '@babel/types';
import type { Options } from 'prettier';
import { parseCode, spanOf, walk } from '../syntax/tree.js';
import { t } from '../syntax/babel-types.js';

/** The Prettier options under which new code looks like `sample`. */
export function lookOf(sample: string): Options {
  const nodes = nodesOf(sample);
  const lines = sample.split(/\r?\n/);
  const countLines = (indent: RegExp): number => lines.filter((line) => indent.test(line)).length;
  const quotes = nodes.filter(isQuoted).map((node) => sample[spanOf(node).start]);
  const commas = nodes.flatMap((node) => hasTrailingComma(sample, node) ?? []);
  return {
    singleQuote: count(quotes, "'") >= count(quotes, '"'),
    semi: nodes.some((node) => endsInSemicolon(sample, node)),
    useTabs: countLines(/^\t/) > countLines(/^ {2}/),
    tabWidth: countLines(/^ {4}\S/) > 0 && countLines(/^ {2}[^\s*]/) === 0 ? 4 : 2,
    trailingComma: count(commas, false) > count(commas, true) ? 'es5' : 'all',
    printWidth: lines.some(({ length }) => length > 100) ? 120 : 100,
    endOfLine: sample.includes('\r\n') ? 'crlf' : 'lf',
  };
}

/** A sample comes without its file's name, so each language is tried. */
function nodesOf(sample: string): Node[] {
  const nodes: Node[] = [];
  for (const file of ['sample.ts', 'sample.tsx', 'sample.js']) {
    try {
      walk(parseCode(file, sample).program, (node) => void nodes.push(node));
      break;
    } catch {
      // The sample is not in this language.
    }
  }
  return nodes;
}

function isQuoted(node: Node): boolean {
  return t.isStringLiteral(node) || t.isDirectiveLiteral(node);
}

/** Code without semicolons still has one before a line that opens with a bracket, which does not count. */
function endsInSemicolon(sample: string, node: Node): boolean {
  const { end } = spanOf(node);
  return sample[end - 1] === ';' && (end === sample.length || endsLine(sample, end));
}

/** Nothing unless the node has arguments or parameters, and their closing bracket is on a line of its own. */
function hasTrailingComma(sample: string, node: Node): boolean | undefined {
  const isCall = t.isCallExpression(node) || t.isNewExpression(node);
  const last = isCall ? node.arguments.at(-1) : t.isFunction(node) ? node.params.at(-1) : undefined;
  if (!last) return undefined;
  const { end } = spanOf(last);
  const hasComma = sample[end] === ',';
  return endsLine(sample, hasComma ? end + 1 : end) ? hasComma : undefined;
}

function endsLine(text: string, position: number): boolean {
  return text[position] === '\n' || text[position] === '\r';
}

function count<T>(items: T[], wanted: T): number {
  return items.filter((item) => item === wanted).length;
}
