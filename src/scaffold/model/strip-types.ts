import { ts } from '@ts-morph/common';

const BLANK_LINE = '// blank line';

/** The same code as JavaScript, with its comments and blank lines. */
export function stripTypes(code: string): string {
  const compilerOptions = {
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    verbatimModuleSyntax: true,
  };
  const { outputText } = ts.transpileModule(code.replace(/^$/gm, BLANK_LINE), { compilerOptions });
  return outputText.replace(/^"use strict";\s*/, '').replace(new RegExp(`^\\s*${BLANK_LINE}$`, 'gm'), '');
}
