import type * as Babel from '@babel/types';
import { SyntaxKind, type Node, type SourceFile } from 'ts-morph';
import type { ModuleFormat } from '../syntax/dialects/dialect.js';
import type { WrittenBlock } from '../syntax/test-blocks.js';
import { contains, parseCode, spanOf, type Span } from '../syntax/tree.js';
import { NO_EDIT, type Edit } from './edit.js';
import { formatNested } from './format.js';
import { addImports } from './imports.js';
import { indentOf, inStyleOf, lineEndOf, openSourceFile } from './source-file.js';
import { applySplices, deletion, insertion, type Splice } from './splices.js';
import { unusedImports } from './unused.js';

/** Stands for the wrapped code while a wrapper is written. */
const HOLE = '\0';

/**
 * Describes changes to one test file, given the nodes of `ast` that they concern, and makes them with `apply`.
 * Whatever an edit does not name stays byte for byte.
 */
export class Editor {
  readonly ast: Babel.File;
  private readonly source: SourceFile;
  private readonly lineEnd: string;
  private unusedBefore: string[] | undefined;
  private wasFormatted: Promise<boolean> | undefined;

  constructor(
    readonly path: string,
    readonly original: string,
    private readonly modules: ModuleFormat,
    private readonly format: (code: string) => Promise<string>,
  ) {
    this.ast = parseCode(path, original);
    this.source = openSourceFile(path, original);
    this.lineEnd = lineEndOf(this.source);
  }

  /**
   * The file's text with the edit made, or nothing when two of its changes clash. Imports that the edit leaves unused
   * are removed. The whole file is formatted only if that would have left the original as it was.
   */
  async apply({ splices, imports }: Edit): Promise<string | undefined> {
    if (splices.length === 0 && imports.length === 0) return this.original;
    const spliced = applySplices(this.original, splices);
    const ast = spliced === undefined ? undefined : parseIfValid(this.path, spliced);
    if (spliced === undefined || !ast) return undefined;
    const wanted = [...new Map(imports.map((entry) => [entry.local, entry])).values()];
    const unusedBefore = (this.unusedBefore ??= unusedImports(this.ast));
    const leftUnused = unusedImports(ast).filter((name) => !unusedBefore.includes(name));
    const edited = addImports(this.path, spliced, wanted, this.modules, leftUnused);
    this.wasFormatted ??= this.format(this.original).then((formatted) => formatted === this.original);
    return (await this.wasFormatted) ? this.format(edited) : edited;
  }

  /** The code of a node, with whatever `edit` changes inside it. */
  textOf(node: Babel.Node, edit = NO_EDIT): string {
    const { start, end } = spanOf(node);
    const text = this.original.slice(start, end);
    const inside = edit.splices
      .filter((splice) => contains({ start, end }, splice))
      .map((splice) => ({ ...splice, start: splice.start - start, end: splice.end - start }));
    return inside.length === 0 ? text : (applySplices(text, inside) ?? text);
  }

  replace(node: Babel.Node, code: string): Edit {
    return editOf({ ...spanOf(node), text: code });
  }

  /** Puts an expression inside other code: `wrap(node, (inner) => \`mock(${inner})\`)`. */
  wrap(expression: Babel.Node, wrapper: (inner: string) => string): Edit {
    const [before = '', after = ''] = wrapper(HOLE).split(HOLE);
    return editOf(insertion(spanOf(expression).start, before), insertion(spanOf(expression).end, after));
  }

  /** Turns `key() {}` into a property that holds an arrow function, and wraps that. */
  wrapMethod(method: Babel.ObjectMethod, wrapper: (inner: string) => string): Edit {
    const [before = '', after = ''] = wrapper(HOLE).split(HOLE);
    const head = `${this.textOf(method.key)}: ${before}${method.async ? 'async ' : ''}`;
    return editOf(
      { start: spanOf(method).start, end: spanOf(method.key).end, text: head },
      insertion(spanOf(method.body).start, '=> '),
      insertion(spanOf(method).end, after),
    );
  }

  /** Turns `function name() {}` into a constant that holds the function, and wraps that. */
  wrapDeclaration(declaration: Babel.FunctionDeclaration, name: string, wrapper: (inner: string) => string): Edit {
    return this.wrap(declaration, (inner) => `const ${name} = ${wrapper(inner)};`);
  }

  /** Turns `const name: Type = value` into `name = value`. */
  declarationToAssignment(declaration: Babel.VariableDeclaration, name: string, value: Babel.Node): Edit {
    return editOf({ start: spanOf(declaration).start, end: spanOf(value).start, text: `${name} = ` });
  }

  /** Takes off what is chained to `call`, which starts `chain`. */
  removeChainedCalls(call: Babel.Node, chain: Babel.Node): Edit {
    return editOf(deletion(spanOf(call).end, spanOf(chain).end));
  }

  /** Replaces an arrow function's `async` and parameter list. */
  replaceParameters(arrow: Babel.ArrowFunctionExpression, head: string): Edit {
    const node = this.nodeAt(spanOf(arrow)).asKindOrThrow(SyntaxKind.ArrowFunction);
    const last = node.getFirstChildByKind(SyntaxKind.CloseParenToken) ?? node.getParameters()[0] ?? node;
    return editOf({ start: node.getStart(), end: last.getEnd(), text: head });
  }

  addFirstProperty(object: Babel.ObjectExpression, code: string): Edit {
    const [first] = object.properties;
    return editOf(first ? insertion(spanOf(first).start, `${code}, `) : insertion(spanOf(object).start + 1, code));
  }

  removeProperty(object: Babel.ObjectExpression, property: Babel.Node): Edit {
    const spans = object.properties.map(spanOf);
    const index = object.properties.findIndex((candidate) => candidate === property);
    const [previous, own, next] = [spans[index - 1], spanOf(property), spans[index + 1]];
    if (previous) return editOf(deletion(previous.end, own.end));
    return next ? editOf(deletion(own.start, next.start)) : this.replace(object, '{}');
  }

  addDestructuredName(pattern: Babel.ObjectPattern, name: string): Edit {
    const last = pattern.properties.at(-1);
    if (last?.type === 'RestElement') return editOf(insertion(spanOf(last).start, `${name}, `));
    return editOf(last ? insertion(spanOf(last).end, `, ${name}`) : insertion(spanOf(pattern).start + 1, name));
  }

  /** Removes a statement with its line, and a blank line that would be left double. */
  removeStatement(statement: Babel.Node): Edit {
    const { start, end } = spanOf(statement);
    const lineStart = this.original.lastIndexOf('\n', start - 1) + 1;
    const [, restOfLine, blankLine = ''] = /^([ \t]*\r?\n)(\r?\n)?/.exec(this.original.slice(end)) ?? [];
    const hasOwnLine = restOfLine !== undefined && this.original.slice(lineStart, start).trim() === '';
    if (!hasOwnLine) return editOf(deletion(start, end));
    const lineAbove = this.original.slice(0, lineStart).split(/\r?\n/).at(-2) ?? '';
    const followsGap = lineAbove === '' || lineAbove.endsWith('{');
    return editOf(deletion(lineStart, end + restOfLine.length + (followsGap ? blankLine.length : 0)));
  }

  /** Adds a one-line statement above another. */
  addStatementBefore(statement: Babel.Statement, code: string): Edit {
    const node = this.nodeAt(spanOf(statement));
    return editOf(insertion(node.getStart(), inStyleOf(this.source, node, code) + this.lineEnd + indentOf(node)));
  }

  /** Adds a statement to a test, below one of its own and any comment on that one's last line. */
  async addStatementAfter(
    test: WrittenBlock,
    statement: Babel.Statement,
    code: string,
    { blankLine }: { blankLine: boolean },
  ): Promise<Edit> {
    const node = this.nodeAt(spanOf(statement));
    const end = node.getTrailingCommentRanges().at(-1)?.getEnd() ?? node.getEnd();
    const formatted = await this.formatBeside(node, code, test.titles.length);
    return editOf(insertion(end, this.lineEnd.repeat(blankLine ? 2 : 1) + formatted));
  }

  async replaceStatement(test: WrittenBlock, statement: Babel.Statement, code: string): Promise<Edit> {
    const formatted = await this.formatBeside(this.nodeAt(spanOf(statement)), code, test.titles.length);
    return this.replace(statement, formatted.trimStart());
  }

  async addTestAfter(test: WrittenBlock, code: string): Promise<Edit> {
    return this.paragraphAt(test.end, await this.formatBeside(this.nodeAt(test), code, test.titles.length - 1));
  }

  /** Adds code at the end of a `describe` block, or without one at the end of the file. */
  async addToSuite(suite: WrittenBlock | undefined, code: string): Promise<Edit> {
    const closing = suite?.callback ? spanOf(suite.callback.body).end - 1 : this.original.length;
    const endOfContent = this.original.slice(0, closing).trimEnd().length;
    return this.paragraphAt(endOfContent, await formatNested(this.format, code, suite?.titles.length ?? 0));
  }

  async addAfterImports(code: string): Promise<Edit> {
    const end = this.source.getImportDeclarations().at(-1)?.getEnd() ?? 0;
    return this.paragraphAt(end, await formatNested(this.format, code, 0));
  }

  private paragraphAt(position: number, code: string): Edit {
    return editOf(insertion(position, this.lineEnd.repeat(2) + code));
  }

  /** Formats statements as they would be `depth` blocks deep, and indents them like `neighbour`. */
  private async formatBeside(neighbour: Node, code: string, depth: number): Promise<string> {
    const lines = (await formatNested(this.format, code, depth)).split(/\r?\n/);
    const given = /^[ \t]*/.exec(lines[0] ?? '')?.[0] ?? '';
    const wanted = indentOf(neighbour);
    return lines
      .map((line) => (line !== '' && line.startsWith(given) ? wanted + line.slice(given.length) : line))
      .join(this.lineEnd);
  }

  /** The innermost ts-morph node that holds the span. The two parsers need not agree on where Flow syntax ends. */
  private nodeAt({ start, end }: Span): Node {
    const token = this.source.getDescendantAtPos(start) ?? this.source;
    return [token, ...token.getAncestors()].find((node) => node.getEnd() >= end) ?? this.source;
  }
}

/** Two edits that are each valid may declare the same name. */
function parseIfValid(file: string, code: string): Babel.File | undefined {
  try {
    return parseCode(file, code);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function editOf(...splices: Splice[]): Edit {
  return { splices, imports: [] };
}
