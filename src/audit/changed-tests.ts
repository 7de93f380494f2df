// Which tests of one file a change touches, and which mutants those cover.
import type { File } from '@babel/types';
import { touches } from '../project/changed-lines.js';
import type { RunResult } from '../runtime/protocol.js';
import { findTestBlocks, testNamed, type WrittenBlock } from '../syntax/test-blocks.js';
import { parseCode, spanOf, type Span } from '../syntax/tree.js';

export interface ChangedTests {
  /** Missing when something that all the tests share has changed. */
  blocks?: WrittenBlock[];
  all: WrittenBlock[];
}

/** `lines` are the changed lines. `afterRemoved` are those that follow a removed one, which count only within a test. */
export function findChangedTests(
  file: string,
  text: string,
  lines: Set<number>,
  afterRemoved: Set<number>,
): ChangedTests {
  let ast: File;
  try {
    ast = parseCode(file, text);
  } catch {
    return { all: [] };
  }
  const all = findTestBlocks(ast);
  const tests = all.filter(({ kind }) => kind === 'test');
  const shared = sharedCode(text, ast, all).split('\n');
  if ([...lines].some((line) => shared[line - 1]?.trim())) return { all };

  const lineAt = (offset: number): number => text.slice(0, offset).split('\n').length;
  const isTouched = ({ start, end }: Span): boolean =>
    touches(lines, lineAt(start), lineAt(end)) || touches(afterRemoved, lineAt(start) + 1, lineAt(end));
  return { all, blocks: tests.filter(isTouched) };
}

/** The ids of the mutants that the changed tests reached in a run of their file. */
export function coveredBy(changed: ChangedTests | undefined, { coverage, tests }: RunResult): string[] {
  if (!changed) return [];
  const { blocks, all } = changed;
  if (!blocks) return Object.keys(coverage);
  // A test whose name cannot be traced to its code may be any of them.
  const isChanged = tests.map(({ name }) => {
    const block = testNamed(all, name);
    return block ? blocks.includes(block) : blocks.length > 0;
  });
  return Object.keys(coverage).filter((id) =>
    coverage[id]?.some((test) => (test < 0 ? blocks.length > 0 : isChanged[test])),
  );
}

/** The text with spaces in place of its tests, imports, comments and the first and last lines of its suites. */
function sharedCode(text: string, ast: File, blocks: WrittenBlock[]): string {
  const imports = ast.program.body.filter(({ type }) => type === 'ImportDeclaration').map(spanOf);
  const comments = (ast.comments ?? []).map(({ start = 0, end = 0 }) => ({ start, end }));
  const characters = text.split('');
  for (const { start, end } of [...imports, ...comments, ...blocks.flatMap(ownParts)]) {
    for (let offset = start; offset < end; offset++) if (characters[offset] !== '\n') characters[offset] = ' ';
  }
  return characters.join('');
}

/** All of a test. Of a suite, only its title and its end: the rows of a table are shared by its tests. */
function ownParts({ kind, start, end, title, callback, isTable }: WrittenBlock): Span[] {
  if (kind === 'test') return [{ start, end }];
  if (callback?.body.type !== 'BlockStatement') return [];
  const body = spanOf(callback.body);
  return [
    { start: isTable ? spanOf(title).start : start, end: body.start + 1 },
    { start: body.end - 1, end },
  ];
}
