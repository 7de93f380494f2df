// Most of a program is its surroundings: the DOM, Node, the test runner and packages. Code that uses none needs none.
import { ts } from '@ts-morph/common';

/** Checking more code than this costs as much as the surroundings do. */
const MOST_CHARACTERS = 100_000;
const LANGUAGE_LIB = /^lib\.(es|decorators)/;
/** Such a comment may hide the very error that shows what is missing. */
const SILENCES_ERRORS = /@ts-(ignore|expect-error|nocheck)/;

/** The options with the language's own library and no other globals, and with no error that is only about style. */
export function withoutSurroundings(options: ts.CompilerOptions): ts.CompilerOptions {
  const libs = options.lib ?? [ts.getDefaultLibFileName(options).replace('.full', '').replace('lib.es6', 'lib.es2015')];
  return {
    ...options,
    lib: libs.map((lib) => (lib === 'lib.d.ts' ? 'lib.es5.d.ts' : lib)).filter((lib) => LANGUAGE_LIB.test(lib)),
    types: [],
    allowJs: true,
    allowNonTsExtensions: true,
    noEmit: true,
    noCheck: false,
    skipLibCheck: false,
    noUnusedLocals: false,
    noUnusedParameters: false,
    // Files are parsed without a module format, so this would fault every export.
    verbatimModuleSyntax: false,
  };
}

/** The program, if it compiles without an error and without a package. Its types are then what they would be with all else. */
export function compileAlone(
  entries: string[],
  options: ts.CompilerOptions,
  host: ts.CompilerHost,
): ts.Program | undefined {
  const isLib = (file: string): boolean => file.startsWith(`${host.getDefaultLibLocation?.()}/`);
  let room = MOST_CHARACTERS;
  let isAlone = true;
  const getSourceFile: ts.CompilerHost['getSourceFile'] = (name, version) => {
    if (isLib(name)) return host.getSourceFile(name, version);
    // JavaScript is not checked, so it would pass with any name missing.
    isAlone &&= !name.includes('/node_modules/') && /\.[cm]?tsx?$/.test(name);
    const file = isAlone ? host.getSourceFile(name, version) : undefined;
    room -= file?.text.length ?? 0;
    isAlone &&= room >= 0 && !SILENCES_ERRORS.test(file?.text ?? '');
    return file;
  };
  const program = ts.createProgram(entries, options, { ...host, getSourceFile });
  const compiles = (file: ts.SourceFile): boolean =>
    isLib(file.fileName) || program.getSemanticDiagnostics(file).length === 0;
  return isAlone && program.getSourceFiles().every(compiles) ? program : undefined;
}
