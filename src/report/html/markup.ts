import { printableLines } from '../text.js';

/** HTML that is safe as it stands. */
export class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | number | false | undefined | Part[];

/** A template that escapes whatever is put into it, unless that is markup already. */
export function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.map((text, index) => text + render(parts[index])).join(''));
}

function render(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (Array.isArray(part)) return part.map(render).join('');
  if (part === false || part === undefined) return '';
  return printableLines(String(part))
    .join('\n')
    .replace(/[&<>"'#]/g, (character) => `&#${character.charCodeAt(0)};`);
}
