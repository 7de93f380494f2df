import path from 'node:path';
import { CannotRunError, messageOf } from '../../domain/errors.js';
import { CODE_FILE } from '../../project/file-names.js';
import { readText } from '../../project/text.js';
import { parseModule } from '../../syntax/outline/parse.js';
import { parseCode } from '../../syntax/tree.js';

/**
 * Throws if one of the files does not parse. Running the tests to find that out would cost the warm workers, and
 * ts-jest compiles broken code into something else, whose failures name neither the file nor the cause.
 */
export function refuseSyntaxErrors(root: string, files: string[]): void {
  const errors = files
    .filter((file) => CODE_FILE.test(file))
    .flatMap((file) => syntaxErrorIn(file, readText(path.join(root, file))) ?? []);
  if (errors.length > 0) throw new CannotRunError(errors.join('\n'));
}

/** Each parser knows syntax that the other does not, so both must refuse it. */
function syntaxErrorIn(file: string, text: string): string | undefined {
  if (parseModule(text, file)) return undefined;
  try {
    parseCode(file, text);
    return undefined;
  } catch (error) {
    const { loc } = error as { loc?: { line: number; column: number } };
    const [reason = ''] = messageOf(error).split('\n');
    const place = loc ? `${file}:${loc.line}:${loc.column + 1}` : file;
    return `${place} has a syntax error: ${reason.replace(/\s*\(\d+:\d+\)$/, '')}`;
  }
}
