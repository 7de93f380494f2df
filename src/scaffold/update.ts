// Adds tests to a file that a person may have written or changed. Nothing that is there is rewritten.
import type { File, Node, Statement } from '@babel/types';
import { combine, importing, type Edit } from '../edit/edit.js';
import { Editor } from '../edit/editor.js';
import { mockedSpecifier } from '../syntax/double-sites.js';
import { findTestBlocks, type WrittenBlock } from '../syntax/test-blocks.js';
import { parseCode, walk } from '../syntax/tree.js';
import { t } from '../syntax/babel-types.js';
import type { FileModel } from './model/file-model.js';
import { stripTypes } from './model/strip-types.js';
import { renderDescribe, REVIEW_NOTE, testsOf, type Draft } from './render/file.js';
import type { Destination } from './render/destination.js';
import { importsFor, renderMocks } from './render/module.js';
import type { Suite } from './render/suite.js';

/** Code for the end of a `describe` block, or without one for the end of the file. */
interface Addition {
  code: string;
  into?: WrittenBlock;
}

/** Enough of the review note to know it by, however the rest was wrapped. */
const NOTE_OPENING = REVIEW_NOTE.slice(0, 40);

export function withoutKnownTests({ shared, suites }: Draft, file: string, before: string): Draft {
  const known = new Set(findTestBlocks(parseCode(file, before)).map(({ titles }) => titles.slice(-2).join('\n')));
  const trimmed = suites.map((suite) => {
    // A table is kept even if its title is known, because its rows kill mutants that the file's own do not.
    const groups = suite.groups.map((group) => ({
      ...group,
      tests: group.tests.filter(({ title, cases }) => cases.length > 1 || !known.has(`${group.title}\n${title}`)),
    }));
    return { ...suite, groups: groups.filter(({ tests }) => tests.length > 0) };
  });
  return { shared, suites: trimmed.filter(({ groups }) => groups.length > 0) };
}

/** The file's text with the draft's tests, and the module mocks and imports that they need. */
export async function addToFile(
  before: string,
  draft: Draft,
  model: FileModel,
  destination: Destination,
  format: (code: string) => Promise<string>,
): Promise<string> {
  if (draft.suites.length === 0) return before;
  const editor = new Editor(destination.path, before, destination.style.modules, format);
  const tests = placeTests(editor, draft, destination).map(({ code, into }) => ({
    code: inLanguageOf(destination, code),
    into,
  }));
  const mocks = (hasCases(draft.suites) ? renderMocks(model, destination) : [])
    .map((mock) => inLanguageOf(destination, mock))
    .filter((mock) => !isMockedIn(editor, mock) && !hasCode(editor, mock));

  const edits: Edit[] = [];
  for (const { code, into } of tests) edits.push(await editor.addToSuite(into, code));
  for (const mock of mocks) edits.push(await editor.addAfterImports(mock));
  const imports = importsFor(model, destination, [...tests.map(({ code }) => code), ...mocks].join('\n'));
  // What a loader gives, or `chai.expect`, is bound by a constant and not by an import.
  const declared = editor.ast.program.body.flatMap((node) =>
    t.isVariableDeclaration(node) ? Object.keys(t.getBindingIdentifiers(node)) : [],
  );
  const lacking = imports.filter(({ local }) => !declared.includes(local));
  // Insertions cannot overlap, so there is always a result.
  return (await editor.apply(combine(...edits, importing(...lacking)))) as string;
}

/** Tests go into their own `describe` where the file has the set-up that they need, and else into a new one that brings it. */
function placeTests(editor: Editor, { shared, suites }: Draft, destination: Destination): Addition[] {
  const blocks = findTestBlocks(editor.ast);
  const isMissing = (declaration: string): boolean => !hasCode(editor, inLanguageOf(destination, declaration));
  const suiteWithNote = editor.original.includes(NOTE_OPENING) ? undefined : suites.find((suite) => hasCases([suite]));
  return suites.flatMap((suite) => {
    const missing = hasCases([suite]) ? [...shared, ...suite.declarations].filter(isMissing) : [];
    const note = suite === suiteWithNote ? `${REVIEW_NOTE}\n` : '';
    const hasBlock = suite.title === undefined || findSuite(blocks, [suite.title]) !== undefined;
    if (hasBlock && missing.length === 0 && note === '') return placeInExistingBlocks(suite, blocks);
    return { code: note + renderDescribe({ ...suite, title: titleOfNewBlock(suite, blocks) }, missing) };
  });
}

function placeInExistingBlocks({ title, groups }: Suite, blocks: WrittenBlock[]): Addition[] {
  return groups.map((group) => {
    const own = findSuite(blocks, [title, group.title]);
    if (own) return { code: group.tests.map(({ code }) => code).join('\n\n'), into: own };
    const code = renderDescribe({ title: undefined, declarations: [], groups: [group] }, []);
    return { code, into: title ? findSuite(blocks, [title]) : undefined };
  });
}

function findSuite(blocks: WrittenBlock[], titles: (string | undefined)[]): WrittenBlock | undefined {
  const wanted = titles.filter(Boolean).join('\n');
  return blocks.findLast(
    (block) => block.kind === 'suite' && t.isBlockStatement(block.callback?.body) && block.titles.join('\n') === wanted,
  );
}

function titleOfNewBlock({ title }: Suite, blocks: WrittenBlock[]): string {
  const isTaken = (candidate: string): boolean =>
    blocks.some(({ titles }) => titles.length === 1 && titles[0] === candidate);
  let candidate = title ?? 'more cases';
  for (let count = 1; isTaken(candidate); count++)
    candidate = `${title ?? 'functions'}, more cases${count > 1 ? ` (${count})` : ''}`;
  return candidate;
}

/** Whether there is a real test, and not only todos. */
function hasCases(suites: Suite[]): boolean {
  return testsOf(suites).some(({ cases }) => cases.length > 0);
}

function inLanguageOf({ style }: Destination, code: string): string {
  return style.isTypeScript ? code : stripTypes(code);
}

/** Whether the file has every statement of `code`, however it is formatted or commented. */
function hasCode({ path, ast }: Editor, code: string): boolean {
  const statements: Node[] = [];
  walk(ast.program, (node) => void (t.isStatement(node) && statements.push(node)));
  const isInFile = (wanted: Statement): boolean => statements.some((own) => t.isNodesEquivalent(own, wanted));
  return parseCode(path, code).program.body.every(isInFile);
}

function isMockedIn({ path, ast }: Editor, mock: string): boolean {
  const mocked = modulesMockedIn(ast);
  return modulesMockedIn(parseCode(path, mock)).some((specifier) => mocked.includes(specifier));
}

function modulesMockedIn({ program }: File): string[] {
  return program.body.flatMap((node) =>
    t.isExpressionStatement(node) ? (mockedSpecifier(node.expression) ?? []) : [],
  );
}
