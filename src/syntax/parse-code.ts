import { createRequire } from 'node:module';
import type * as Parser from '@babel/parser';
import type { File } from '@babel/types';
import { isComponent } from '../domain/components.js';
import { languageOfScripts, onlyScripts, scriptsIn, type Language, type Script } from './component-scripts.js';

export interface ParsedScript extends Script {
  tree: File;
}

const PLUGINS: Record<Language, Parser.ParserPlugin[]> = {
  js: ['flow', 'jsx'],
  jsx: ['flow', 'jsx'],
  ts: ['typescript'],
  tsx: ['typescript', 'jsx'],
};

/** Of a component, this is the statements of all its scripts, with the positions that they have in the file. */
export function parseCode(file: string, text: string): File {
  return joinScripts(parseScripts(file, text));
}

/** A file of plain code is one script. A component's are parsed apart, since they may declare the same names. */
export function parseScripts(file: string, text: string): ParsedScript[] {
  if (!isComponent(file)) {
    const language = /\.[cm]?ts$/.test(file) ? 'ts' : file.endsWith('.tsx') ? 'tsx' : 'js';
    return [{ start: 0, end: text.length, language, isPerInstance: false, tree: parse(text, language) }];
  }
  const scripts = scriptsIn(file, text);
  const foreign = scripts.find(({ language }) => !Object.hasOwn(PLUGINS, language));
  if (foreign) throw new SyntaxError(`Its script is in "${foreign.language}", not in JavaScript or TypeScript.`);
  return scripts.map((script) => ({ ...script, tree: parse(onlyScripts(text, [script]), languageOfScripts(scripts)) }));
}

/** One tree that shares its statements with those of the scripts. */
export function joinScripts(scripts: ParsedScript[]): File {
  const trees = scripts.map(({ tree }) => tree);
  const [first = parse('', 'js')] = trees;
  if (trees.length <= 1) return first;
  return {
    ...first,
    comments: trees.flatMap(({ comments }) => comments ?? []),
    program: { ...first.program, body: trees.flatMap(({ program }) => program.body) },
  };
}

function parse(code: string, language: Language): File {
  // Babel loads on first use, because the dialects import this file on paths that parse nothing, such as a cached audit.
  return (createRequire(import.meta.url)('@babel/parser') as typeof Parser).parse(code, {
    sourceType: 'unambiguous',
    allowReturnOutsideFunction: true,
    allowAwaitOutsideFunction: true,
    allowUndeclaredExports: true,
    plugins: [
      ...PLUGINS[language],
      'decorators-legacy',
      'decoratorAutoAccessors',
      'explicitResourceManagement',
      'deprecatedImportAssert',
    ],
  });
}
