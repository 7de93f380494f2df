// Errors come from instrumented, compiled code in a snapshot. What is quoted of them must be true of the user's own.
import { shorten } from '../domain/calls/render.js';

const PROBE = /\$tdd|__tdd|\bstry(?:MutAct|Cov|NS)_|\btdd-audit-\w+[\\/]/;
/** An engine quotes a callee as one word, with `(...)` for any arguments. */
const QUOTED_CODE = /(?:\(intermediate value\)|[^\s'"`])+/g;
const SNAPSHOT = /\S*?[\\/]tdd-audit-\w+[\\/][\w-]+[\\/]tree[\\/][^\\/]+[\\/]/g;
const COMPILED_IMPORT = /\b__vi(?:te_ssr)?_import_\d+__\./g;
const HEADING = /^\W*(Test suite failed to run|RUN\s|$)/;
const NAMES_ERROR = /^\s*\w*Error\b.*:|\berror\b.*\bTS\d+:/;
const LONGEST = 160;

export function showsProbes(text: string): boolean {
  return PROBE.test(text);
}

/** Puts the member's name in the place of each quoted call of a probe. */
export function withoutProbes(text: string): string {
  return text
    .replace(SNAPSHOT, (match) => /^['"(]*/.exec(match)?.[0] ?? '')
    .replace(COMPILED_IMPORT, '')
    .replace(QUOTED_CODE, (word) => {
      if (!showsProbes(word)) return word;
      const member = /\)\.([\w$]+)(?:\(\.\.\.\))?$/.exec(word)?.[1];
      return member === undefined || showsProbes(member) || /^(member|callee)$/.test(member) ? 'a value' : member;
    });
}

/** The one line of an error, or of a runner's output, that says what went wrong. */
export function reasonIn(output: string): string {
  const lines = output.split('\n').filter((line) => !HEADING.test(line));
  const line = lines.find((candidate) => NAMES_ERROR.test(candidate)) ?? lines[0] ?? '';
  return shorten(withoutProbes(line.trim()), LONGEST);
}
