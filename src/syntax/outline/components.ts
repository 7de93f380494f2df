// Text that no parser of ours reads: the markup around a component's scripts, and code with syntax errors.
import path from 'node:path';
import { isComponent } from '../../domain/components.js';
import { replaceScripts, scriptsIn } from '../component-scripts.js';
import type { Outline } from './outline.js';

const SCRIPT_TAG = /<script\b(?:"[^"]*"|'[^']*'|[^>"'])*(?<!\/)>(?<code>[^]*?)<\/script\s*>/g;
const FRONT_MATTER = /^\s*---(?<code>[^]*?)\n---/g;
const MDX_STATEMENTS = /^(?<code>(?:import|export)\s.*(?:\r?\n.+)*)/gm;
const SCRIPT_BLOCKS: Record<string, RegExp[] | undefined> = {
  '.astro': [FRONT_MATTER, SCRIPT_TAG],
  '.mdx': [MDX_STATEMENTS],
};

const QUOTED_PATH = /(?:\b(?:from|import|require)\s*\(?\s*|<script\b[^>]*\bsrc=)(['"`])((?:(?!\$\{)[^'"`\n])+)\1/g;
const COMPUTED_PATH = /\b(?:import|require)\((?!\s*(['"])[^'"]*\1\s*\))|\bimport\.meta\.glob/;

/** Parts a component into its scripts and the rest. Nothing for a file that is plain code. */
export function splitComponent(text: string, file: string): { scripts: string[]; markup: string } | undefined {
  if (isComponent(file)) {
    const own = scriptsIn(file, text);
    return {
      scripts: own.map(({ start, end }) => text.slice(start, end)),
      markup: replaceScripts(text, own, () => ''),
    };
  }
  const blocks = SCRIPT_BLOCKS[path.extname(file)];
  if (!blocks) return undefined;
  const scripts: string[] = [];
  let markup = text;
  for (const block of blocks) {
    markup = markup.replace(block, (whole, code: string) => {
      scripts.push(code);
      return whole.replace(code, '');
    });
  }
  return { scripts, markup };
}

/** Takes whatever looks like an import for one. */
export function guessImports(text: string): Partial<Outline> {
  const specifiers = [...text.matchAll(QUOTED_PATH)].map(([, , specifier = '']) => specifier);
  return {
    imports: specifiers.map((specifier) => ({ specifier, kind: 'dynamic', isTypeOnly: false, names: [] })),
    hasComputedImport: COMPUTED_PATH.test(text),
  };
}
