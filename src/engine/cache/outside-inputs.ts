// What code may read other than through its imports. A wrong yes costs a cache miss, and a wrong no a stale verdict.
import { specifiersIn } from '../../syntax/imports.js';

const FILE_MODULES = ['fs', 'fs/promises', 'fs-extra', 'node:fs', 'node:fs/promises'];
/** With these, code can load a module without an import that names it. */
const INDIRECT_LOADERS = ['getBuiltinModule', 'createRequire'];
const VARIABLE_NAME = /^[A-Z][A-Z\d_]+$/;
const WORD_CHARACTER = /\w/;

export function mayReadFiles(file: string, code: string): boolean {
  // This covers `import.meta.glob` and the many glob packages alike.
  if (code.includes('glob')) return true;
  if (!code.includes('fs')) return false;
  if (INDIRECT_LOADERS.some((name) => code.includes(name))) return true;
  return specifiersIn(code, file).some((specifier) => FILE_MODULES.includes(specifier));
}

/** The variables that are set and that any text mentions. A name in a string counts too, as in a shell command. */
export function variablesNamedIn(texts: string[]): string[] {
  return Object.keys(process.env).filter(
    (name) => VARIABLE_NAME.test(name) && texts.some((text) => hasWord(text, name)),
  );
}

function hasWord(text: string, word: string): boolean {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    if (!WORD_CHARACTER.test(text.charAt(at - 1) + text.charAt(at + word.length))) return true;
  }
  return false;
}
