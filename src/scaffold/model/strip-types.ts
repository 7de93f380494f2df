import { ts } from '@ts-morph/common';

const BLANK_LINE = '// blank line';

/** The same code as JavaScript, with its comments and blank lines. */
export function stripTypes(code: string): string {
  const compilerOptions = {
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    verbatimModuleSyntax: true,
  };
  // The compiler drops blank lines and keeps comments, so each blank line goes through it as a comment.
  const marked = code.split('\n').map((line) => (line === '' ? BLANK_LINE : line));
  const lines = ts.transpileModule(marked.join('\n'), { compilerOptions }).outputText.split('\n');
  if (lines[0] === '"use strict";') lines.shift();
  return lines.map((line) => (line.trim() === BLANK_LINE ? '' : line)).join('\n');
}
