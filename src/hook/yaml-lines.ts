import { isCollection, isMap, isNode, isScalar, parseDocument, visit, type Node, type Pair } from 'yaml';

export type Entry = Pair<Node, Node | null>;

/** Edits YAML by whole lines, because printing a parsed document again would change its layout. */
export class YamlLines {
  readonly root: Node | null;
  readonly isValid: boolean;
  private readonly newline: string;
  private readonly lines: string[];

  constructor(private readonly text: string) {
    const document = parseDocument(text);
    this.root = document.contents;
    this.isValid = document.errors.length === 0;
    this.newline = text.includes('\r\n') && !/(?<!\r)\n/.test(text) ? '\r\n' : '\n';
    this.lines = text.split(this.newline);
  }

  lineOf(node: Node): string {
    return this.lines[this.rowAt(node.range?.[0])] ?? '';
  }

  /** The text with `lines` as the first child of `parent`, or at the end without one. */
  insert(parent: Entry | undefined, lines: string[]): string {
    const end = this.lines.length - (this.lines.at(-1) === '' ? 1 : 0);
    const row = parent ? this.rowAt(parent.key.range?.[0]) + 1 : end;
    const indent = parent ? this.indentUnder(parent) : '';
    const added = lines.map((line) => indent + line);
    return [...this.lines.slice(0, row), ...added, ...this.lines.slice(row)].join(this.newline);
  }

  /** The text without the lines from the start of `first` to the last value in `last`. */
  remove(first: Node, last: Node | null): string {
    const start = this.rowAt(first.range?.[0]);
    let end = start;
    // A collection's own range takes in the comments after it.
    visit(last, {
      Scalar: (_, { range }) => {
        if (range && range[1] > range[0]) end = Math.max(end, this.rowAt(range[1] - 1));
      },
    });
    return [...this.lines.slice(0, start), ...this.lines.slice(end + 1)].join(this.newline);
  }

  private indentUnder({ key, value }: Entry): string {
    const indentOf = (node: Node): string => /^ */.exec(this.lineOf(node))?.[0] ?? '';
    return isCollection(value) ? indentOf(value) : `${indentOf(key)}  `;
  }

  private rowAt(offset = 0): number {
    return this.text.slice(0, offset).split(this.newline).length - 1;
  }
}

export function entryOf(map: unknown, key: string): Entry | undefined {
  if (!isMap<Node, Node | null>(map)) return undefined;
  return map.items.find((entry) => isScalar(entry.key) && entry.key.value === key);
}

export function isEmpty(node: unknown): boolean {
  return !isNode(node) || (isScalar(node) && node.source === '' && node.value === null);
}

/** Whether a new line under this node adds a child to it alone, and overrides nothing that it merges in. */
export function takesLines(node: unknown, isKind: (node: unknown) => boolean): boolean {
  return isEmpty(node) || (isKind(node) && isCollection(node) && !node.flow && !node.anchor && !entryOf(node, '<<'));
}

export function yamlText(text: string): string {
  return /^tdd[\w /.-]*(?<! )$/.test(text) ? text : `'${text.replaceAll("'", "''")}'`;
}
