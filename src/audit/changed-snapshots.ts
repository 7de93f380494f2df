// Which entries of a snapshot file a change touches, and which tests those belong to.
import type { RunResult } from '../runtime/protocol.js';
import { parseCode, walk } from '../syntax/tree.js';

export function testFileOf(snapshotFile: string): string {
  return snapshotFile.replace(/__snapshots__\/(?=[^/]+$)|\.snap$/g, '');
}

/** The titles of the entries that are new, different or gone, compared with each of the older texts. */
export function changedEntries(olderTexts: string[], after: string): string[] {
  const now = entriesIn(after);
  const older = olderTexts.map(entriesIn);
  return [...new Set([now, ...older].flatMap((entries) => [...entries.keys()]))]
    .filter((key) => older.every((entries) => entries.get(key) !== now.get(key)))
    .map((key) => key.replace(/ \d+$/, ''));
}

/** The ids of the mutants that the tests with these entries reached in a run of their file. */
export function coveredByEntries(titles: string[], { coverage, tests }: RunResult): string[] {
  const isOwner = tests.map(({ name }) => titles.some((title) => ownsEntry(name, title)));
  return Object.keys(coverage).filter((id) => coverage[id]?.some((test) => isOwner[test]));
}

/** An entry's title is the names of its suites and its test, joined by ` > ` or a space, and then maybe a hint. */
function ownsEntry(testName: string, title: string): boolean {
  return [testName, testName.replaceAll(' > ', ' ')].some(
    (name) => title === name || title.startsWith(`${name}: `) || title.startsWith(`${name} > `),
  );
}

/** A snapshot file is a script that assigns one template to each key of `exports`. One in another format has no entries. */
function entriesIn(text: string): Map<string, string> {
  const entries = new Map<string, string>();
  try {
    walk(parseCode('snapshot.js', text).program, (node) => {
      if (node.type !== 'AssignmentExpression' || node.left.type !== 'MemberExpression') return;
      const [key, value] = [node.left.property, node.right].map((part) =>
        part.type === 'TemplateLiteral' ? part.quasis[0]?.value.cooked : undefined,
      );
      if (key) entries.set(key, value ?? '');
    });
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  return entries;
}
