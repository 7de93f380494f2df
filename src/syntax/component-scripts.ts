// Where the code of a Vue or Svelte component is.
import { createRequire } from 'node:module';
import type * as Html from 'htmlparser2';
import { isComponent } from '../domain/components.js';

export type Language = 'js' | 'jsx' | 'ts' | 'tsx';

/** What stands between `<script>` and `</script>`. */
export interface Script {
  start: number;
  end: number;
  /** As its tag names it, so it may be one that we cannot read. */
  language: string;
  /** It runs for each instance of the component, rather than once for the module. */
  isPerInstance: boolean;
}

interface Block {
  start: number;
  end: number;
  attributes: Record<string, string | undefined>;
}

const LANGUAGES: Record<string, Language | undefined> = { javascript: 'js', module: 'js', typescript: 'ts' };

/** A component's own scripts, in their order. Those that its markup puts on the page are not among them. */
export function scriptsIn(file: string, text: string): Script[] {
  if (!isComponent(file)) return [];
  const scripts = outermostScriptBlocks(text)
    .filter(({ attributes: { src, type = 'module' } }) => src === undefined && /script$|^module$|^tsx?$/.test(type))
    .map(({ start, end, attributes }): Script => {
      const named = attributes['lang'] ?? attributes['type']?.replace(/^\w+\//, '') ?? 'js';
      const isPerInstance = file.endsWith('.vue')
        ? 'setup' in attributes
        : !('module' in attributes) && attributes['context'] !== 'module';
      return { start, end, language: LANGUAGES[named] ?? named, isPerInstance };
    });
  // There is at most one of each kind. A second is text in an expression, as in Svelte's `{@html '<script>…'}`.
  return scripts.filter((script) => script === scripts.find((first) => first.isPerInstance === script.isPerInstance));
}

/** One for all scripts, as both compilers have it. */
export function languageOfScripts(scripts: Script[]): Language {
  const named = scripts.map(({ language }) => language);
  return (['tsx', 'ts', 'jsx'] as const).find((language) => named.includes(language)) ?? 'js';
}

/** The component as plain code: all but `scripts` is blank, so that every offset, line and column stays. */
export function onlyScripts(text: string, scripts: Script[]): string {
  const blank = (markup: string): string => markup.replace(/[^\n\r\u2028\u2029]/g, ' ');
  let code = '';
  for (const { start, end } of scripts) {
    // The semicolon keeps a script from continuing the last statement of the one before.
    const gap = blank(text.slice(code.length, start));
    code += (code === '' ? gap : gap.replace(/ $/, ';')) + text.slice(start, end);
  }
  return code + blank(text.slice(code.length));
}

export function replaceScripts<T extends Script>(text: string, scripts: T[], codeOf: (script: T) => string): string {
  return scripts.reduceRight(
    (rest, script) => rest.slice(0, script.start) + codeOf(script) + rest.slice(script.end),
    text,
  );
}

function outermostScriptBlocks(text: string): Block[] {
  const { Parser } = createRequire(import.meta.url)('htmlparser2') as typeof Html;
  const open: Omit<Block, 'end'>[] = [];
  let blocks: Block[] = [];
  const parser: Html.Parser = new Parser(
    {
      onopentag: (_, attributes) => void open.push({ start: parser.endIndex + 1, attributes }),
      onclosetag(name, isImplied) {
        const element = open.pop();
        // An `a <b` in an expression looks like a tag too, so only an element with an end tag holds anything.
        if (!element || isImplied) return;
        blocks = blocks.filter(({ start }) => start < element.start);
        if (name === 'script') blocks.push({ ...element, end: text.lastIndexOf('</', parser.endIndex) });
      },
    },
    { lowerCaseTags: false, recognizeSelfClosing: true, decodeEntities: false },
  );
  parser.end(text);
  return blocks;
}
