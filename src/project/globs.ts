import picomatch from 'picomatch';

/** An escape, a character class or the start of an extglob, which all stay; or else parentheses without alternatives. */
const PLAIN_PARENTHESES = /\\.|\[[^\]/]*\]|[@!?+*]\(|(\([^()|/]*\))/g;
/** A route's parameter: `[id]`, `[...slug]` or `[[...slug]]`. */
const ROUTE_PARAMETER = /(?<=^|[/)])\[+[^\]/]*\]+/g;

/** Matches a file by its own path, by a folder that holds it, or by a glob. `app/(shop)/[id]` may be just names. */
export function matcherFor(pattern: string): (file: string) => boolean {
  const name = pattern.replace(/^\.\/|\/$/g, '');
  if (name === '' || name === '.') return () => true;
  // picomatch would read plain parentheses as a group of a regular expression. Stryker and the shell do not.
  const glob = name.replace(PLAIN_PARENTHESES, (text, plain?: string) => (plain ? escapeBrackets(text) : text));
  const readings = [glob, glob.replace(ROUTE_PARAMETER, escapeBrackets)];
  const mayNameFolders = !/[*?][^/]*$/.test(name);
  const matchesGlob = picomatch([...readings, ...(mayNameFolders ? readings.map((each) => `${each}/**`) : [])], {
    dot: true,
  });
  return (file) => file === name || file.startsWith(`${name}/`) || matchesGlob(file);
}

function escapeBrackets(text: string): string {
  return text.replace(/[()[\]]/g, '\\$&');
}
