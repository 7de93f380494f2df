// Values that look as a person would have picked them. The first of each list is the usual one.
import type { Literals } from './plan.js';

const STRINGS: [name: RegExp, value: string][] = [
  [/e-?mail$|^(to|recipient)$/i, 'ada@example.com'],
  [/ur[il]$|link$|endpoint$|href$/i, 'https://example.com/docs'],
  [/^(plain|new|old)?pass(word)?$/i, 'S3cret-pass!'],
  [/^user_?name$|^login$/i, 'ada'],
  [/^(full|display|first)?_?name$/i, 'Ada'],
  [/title$|subject$/i, 'Hello World'],
  [/(path|file|filename)$/i, 'docs/notes.txt'],
  [/(dir|directory|folder|root)$/i, '/workspace'],
  [/(date|timestamp)$|[a-z]At$/, '2024-01-10T09:00:00.000Z'],
  [/^ip$/i, '192.0.2.1'],
  [/currency$/i, 'EUR'],
  [/json$/i, '{"answer":42}'],
];

const NUMBERS: [name: RegExp, value: number][] = [
  [/^id$/i, 7],
  [/Id$|_id$/, 3],
  [/fraction$|ratio$|rate$/i, 0.5],
  [/status(code)?$/i, 200],
  [/port$/i, 8080],
  [/balance|total/i, 500],
  [/amount|price|cents|cost/i, 50],
  [/^max|limit|size|length/i, 10],
  [/offset|skip/i, 20],
  [/count|quantity|index|page|attempt|retr|version/i, 3],
  [/ms$|timeout|delay|expir|ttl|duration/i, 3000],
];

const OTHER_NUMBERS = [4, 5, 6, 8, 12, 15, 30];
const DAY_MS = 86_400_000;

export function stringsFor(name: string, nth: number, { strings, lengths }: Literals): string[] {
  const known = STRINGS.find(([pattern]) => pattern.test(name))?.[1];
  const words =
    name
      .replace(/([a-z\d])([A-Z])/g, '$1-$2')
      .replace(/[\W_]+/g, '-')
      .replace(/^-|-$/g, '')
      .toLowerCase() || 'text';
  const plain = known ?? (/(^|-)id$/.test(words) ? `${words}-1` : words);
  const usual = nth === 0 ? plain : plain.replace(/(-1)?(?=[@.]|$)/, `-${nth + 1}`);
  const around = strings
    .filter((text) => text !== '')
    .slice(0, 6)
    .flatMap((text) => [text + usual, usual + text]);
  const sized = lengths.map((length) => 'a'.repeat(length));
  return [
    ...new Set([usual, ...strings, '', 'other', ' Mixed Case ', ' ', ...around, ...sized, 'first line\nsecond line']),
  ];
}

export function numbersFor(name: string, nth: number, { numbers }: Literals): number[] {
  const spread = [...name].reduce((sum, letter) => sum + letter.charCodeAt(0), 0);
  const usual =
    NUMBERS.find(([pattern]) => pattern.test(name))?.[1] ?? OTHER_NUMBERS[spread % OTHER_NUMBERS.length] ?? 0;
  return [...new Set([usual + nth, ...numbers, 0, 1, -1, 2, 7, 1000])];
}

/** A date on the side of now that its name suggests, then now itself and the other side. */
export function datesFor(name: string, nth: number, now: string): [iso: string, words: string][] {
  const ahead = /expir|end|until|due|deadline|next|^to$/i.test(name) ? 1 : -1;
  return [ahead * (1 + nth), 0, -ahead].map((days) => [
    new Date(Date.parse(now) + days * DAY_MS).toISOString(),
    days === 0 ? 'now' : days > 0 ? 'in the future' : 'in the past',
  ]);
}

/** `lines` gives `line`. */
export function singular(name: string): string {
  return (
    name
      .replace(/(List|Array)$/, '')
      .replace(/ies$/, 'y')
      .replace(/(?<![su])s$/, '') || 'item'
  );
}
