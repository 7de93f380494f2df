// Adds tests to a file that a person may have written or changed. Nothing that is there is rewritten.
import MagicString from 'magic-string';
import type { FileModel } from './model/file-model.js';
import { stripTypes } from './model/strip-types.js';
import { mockedSpecifier } from '../syntax/double-sites.js';
import { parseCode, spanOf } from '../syntax/tree.js';
import { findTestBlocks, type WrittenBlock } from '../syntax/test-blocks.js';
import { addImports } from '../edit/imports.js';
import { formatNested } from '../edit/format.js';
import { renderDescribe, REVIEW_NOTE, testsOf, type Draft } from './render/file.js';
import { importsFor, renderMocks, type Destination } from './render/module.js';
import type { Suite } from './render/suite.js';

type Format = (code: string) => Promise<string>;

export function withoutKnownTests({ shared, suites }: Draft, file: string, before: string): Draft {
  const known = new Set(findTestBlocks(parseCode(file, before)).map(({ titles }) => titles.slice(-2).join('\n')));
  const trimmed = suites.map((suite) => {
    // A table is new by its rows, which kill what no row there does.
    const groups = suite.groups.map((group) => ({
      ...group,
      tests: group.tests.filter(({ title, cases }) => cases.length > 1 || !known.has(`${group.title}\n${title}`)),
    }));
    return { ...suite, groups: groups.filter(({ tests }) => tests.length > 0) };
  });
  return { shared, suites: trimmed.filter(({ groups }) => groups.length > 0) };
}

/** Tests go into their own `describe` where the file has the set-up that they need, and else into a new one that brings it. */
export async function addToFile(
  before: string,
  { shared, suites }: Draft,
  model: FileModel,
  destination: Destination,
  format: Format,
): Promise<string> {
  if (suites.length === 0) return before;
  const ast = parseCode(destination.path, before);
  const blocks = findTestBlocks(ast);
  const code = new MagicString(before);
  const inLanguage = (text: string): string => (destination.style.isTypeScript ? text : stripTypes(text));
  const isMissing = (declaration: string): boolean => !gistOf(before).includes(gistOf(inLanguage(declaration)));
  const lineEnd = before.includes('\r\n') ? '\r\n' : '\n';
  const added: string[] = [];
  const insert = async (
    text: string,
    into: WrittenBlock | undefined,
    at = into ? endOfBody(before, into) : before.trimEnd().length,
  ): Promise<void> => {
    added.push(inLanguage(text));
    code.appendLeft(at, lineEnd + lineEnd + (await formatNested(format, inLanguage(text), into?.titles.length ?? 0)));
  };
  const suiteAt = (titles: (string | undefined)[]): WrittenBlock | undefined =>
    blocks.findLast(
      (block) =>
        block.kind === 'suite' &&
        block.callback?.body.type === 'BlockStatement' &&
        block.titles.join('\n') === titles.filter(Boolean).join('\n'),
    );

  let needsNote = !before.includes(REVIEW_NOTE.slice(0, 40));
  for (const suite of suites) {
    const hasCases = testsOf([suite]).some(({ cases }) => cases.length > 0);
    const missing = hasCases ? [...shared, ...suite.declarations].filter(isMissing) : [];
    const note = hasCases && needsNote ? `${REVIEW_NOTE}\n` : '';
    needsNote &&= !hasCases;
    if (missing.length > 0 || note !== '' || (suite.title !== undefined && !suiteAt([suite.title]))) {
      await insert(note + renderDescribe({ ...suite, title: titleOfNewBlock(suite, blocks) }, missing), undefined);
      continue;
    }
    for (const group of suite.groups) {
      const own = suiteAt([suite.title, group.title]);
      if (own) await insert(group.tests.map((test) => test.code).join('\n\n'), own);
      else
        await insert(
          renderDescribe({ title: undefined, declarations: [], groups: [group] }, []),
          suite.title ? suiteAt([suite.title]) : undefined,
        );
    }
  }

  const statements = ast.program.body;
  const mocked = statements.map((statement) =>
    statement.type === 'ExpressionStatement' ? mockedSpecifier(statement.expression) : undefined,
  );
  const needsMocks = testsOf(suites).some(({ cases }) => cases.length > 0);
  const afterImports = statements.findLast(({ type }) => type === 'ImportDeclaration');
  for (const mock of needsMocks ? renderMocks(model, destination) : []) {
    if (!mocked.some((specifier) => mock.includes(`('${specifier}'`)))
      await insert(mock, undefined, afterImports ? spanOf(afterImports).end : 0);
  }
  const updated = addImports(
    destination.path,
    code.toString(),
    importsFor(model, destination, added.join('\n')),
    destination.style.modules,
  );
  return (await format(before)) === before ? format(updated) : updated;
}

function titleOfNewBlock({ title }: Suite, blocks: WrittenBlock[]): string {
  const isTaken = (candidate: string): boolean =>
    blocks.some(({ titles }) => titles.length === 1 && titles[0] === candidate);
  let candidate = title ?? 'more cases';
  for (let count = 1; isTaken(candidate); count++)
    candidate = `${title ?? 'functions'}, more cases${count > 1 ? ` (${count})` : ''}`;
  return candidate;
}

function endOfBody(text: string, { callback }: WrittenBlock): number {
  return text.slice(0, (callback?.body.end ?? 1) - 1).trimEnd().length;
}

/** Code without what a formatter may change. */
function gistOf(code: string): string {
  return code.replace(/^\s*\/\/.*$/gm, '').replace(/[\s'",;()]/g, '');
}
