// Values that look as a person would have picked them. The first of each list is the usual one.
import type { Literals } from './plan.js';

export const UUID = '3f2b8c1e-7a4d-4e6b-9c05-1d8e2f6a7b90';
const LINK = 'https://example.com/docs';

const STRINGS: [name: RegExp, value: string][] = [
  [/e-?mail$|^(to|recipient)$/i, 'ada@example.com'],
  [/ur[il]$|link$|endpoint$|href$/i, LINK],
  [/^(plain|new|old)?pass(word)?$/i, 'S3cret-pass!'],
  [/^user_?name$|^login$/i, 'ada'],
  [/^(full|display|first)?_?name$/i, 'Ada'],
  [/title$|subject$/i, 'Hello World'],
  [/(path|file|filename)$/i, 'docs/notes.txt'],
  [/(dir|directory|folder|root)$/i, '/workspace'],
  [/(date|timestamp)$|[a-z](At|Date)$|_(at|date)$/, '2024-01-10T09:00:00.000Z'],
  [/^auth(orization)?(_?header)?$/i, 'Bearer access-token'],
  [/^ip$/i, '192.0.2.1'],
  [/currency$/i, 'EUR'],
  [/json$/i, '{"answer":42}'],
  [/(uu|gu)id$/i, UUID],
  [/^(last|family|sur)_?name$/i, 'Lovelace'],
  [/phone(_?number)?$/i, '+12025550123'],
  [/^(locale|lang(uage)?)$/i, 'en'],
  [/country(_?code)?$/i, 'GB'],
  [/time_?zone$/i, 'Europe/London'],
  [/^(host(name)?|domain)$/i, 'example.com'],
  [/(mime|content)[-_]?type$/i, 'application/json'],
];

/** The later ones of a kind, where a number at the end would make a value that does not exist. */
const LATER = new Map([
  ['application/json', ['text/plain', 'image/png', 'application/pdf']],
  ['Ada', ['Grace', 'Alan', 'Edsger']],
]);

const NUMBERS: [name: RegExp, value: number][] = [
  [/^id$/i, 7],
  [/Id$|_id$/, 3],
  [/exit_?(code|status)$/i, 0],
  [/fraction$|ratio$|rate$/i, 0.5],
  [/status(code)?$/i, 200],
  [/(^|_)(port|PORT)$|Port$/, 8080],
  [/^year$|Year$/, 2024],
  [/^age$/, 36],
  [/balance|total/i, 500],
  [/amount|price|cents|cost/i, 50],
  [/^max|limit|size|length/i, 10],
  [/offset|skip/i, 20],
  [/count|quantity|index|page|attempt|retr|version/i, 3],
  [/(^|_)ms$|Ms$|MS$/, 3000],
  [/timeout|delay|expir|ttl|duration/i, 3000],
];

/** What a text must look like to be what its name says. */
const FORMS: [name: RegExp, form: RegExp][] = [
  [/e-?mail$/i, /^\s*[^\s@]+@[^\s@]+\s*$/],
  [/url$/i, /^(\w+:\/)?\/\S*$/],
  [/^(date|timestamp)$|[a-z](At|Date)$|_(at|date)$/, /^\d{4}-\d\d-\d\d/],
  [/^_?(uu)?id$|[a-z](Id|ID)$|_id$|(^t|T)oken$/, /^\S+( \S+)?$/],
];
const ID = /^_?id$|[a-z](Id|ID)$|_id$/;
const NEVER_NEGATIVE =
  /count|quantity|size|length|limit|page|skip|attempt|retr|version|price|cents|cost|amount|total|^age$|ms$|timeout|delay|ttl|duration|port$|status|days|hours|minutes|seconds|rate$/i;

/** It may be compared with a measure of the machine, which no boundary can be set beside. */
const CEILING = /threshold|bytes$/i;
const LONGEST_WORDS = 24;
const OTHER_NUMBERS = [4, 5, 6, 8, 12, 15, 30];
export const DAY_MS = 86_400_000;

export function stringsFor(name: string, nth: number, { strings, lengths, valid }: Literals): string[] {
  const [, accepted] = valid?.find(([field, value]) => field === name && typeof value === 'string') ?? [];
  const known = (accepted as string | undefined) ?? STRINGS.find(([pattern]) => pattern.test(name))?.[1];
  const words =
    name
      .replace(/([a-z\d])([A-Z])/g, '$1-$2')
      .replace(/[\W_]+/g, '-')
      .replace(/^-|-$/g, '')
      .toLowerCase() || 'text';
  // `html_url` differs from `upload_url`, or no test could tell that one was sent for the other.
  const purpose = known === LINK ? /^(.+)-ur[il]$/.exec(words)?.[1] : undefined;
  const plain = (purpose && LINK.replace('docs', purpose)) ?? known ?? (/(^|-)id$/.test(words) ? `${words}-1` : words);
  const usual = another(plain, nth);
  const around = strings
    .filter((text) => text !== '')
    .slice(0, 6)
    .flatMap((text) => [joined(text, usual), joined(usual, text)]);
  const sized = lengths.map((length) => 'a'.repeat(length));
  return [
    ...new Set([
      usual,
      another(plain, nth + 1),
      ...strings,
      '',
      // A validator that no trace sees into may ask for one, under another name.
      ...(ID.test(name) ? [UUID] : []),
      ' Mixed Case ',
      ' ',
      ...around,
      ...sized,
      'first line\nsecond line',
    ]),
  ];
}

export function numbersFor(name: string, nth: number, { numbers, valid }: Literals): number[] {
  const [, accepted] = valid?.find(([field, value]) => field === name && typeof value === 'number') ?? [];
  const spread = [...name].reduce((sum, letter) => sum + letter.charCodeAt(0), 0);
  const usual =
    (accepted as number | undefined) ??
    NUMBERS.find(([pattern]) => pattern.test(name))?.[1] ??
    OTHER_NUMBERS[spread % OTHER_NUMBERS.length] ??
    0;
  return [...new Set([usual + nth, ...numbers, 0, 1, -1, 2, 7, 1000, ...(CEILING.test(name) ? [1e12] : [])])];
}

/** A date on the side of now that its name suggests, then now itself and the other side. */
export function datesFor(name: string, nth: number, now: string): string[] {
  const ahead = /expir|end|until|due|deadline|next|^to$/i.test(name) ? 1 : -1;
  return [ahead * (1 + nth), 0, -ahead].map((days) => new Date(Date.parse(now) + days * DAY_MS).toISOString());
}

/** Whether a value of this name could occur: no empty id, no negative count, no email without an `@`. */
export function isPossible(name: string, value: string | number): boolean {
  if (typeof value === 'string') return FORMS.every(([pattern, form]) => !pattern.test(name) || form.test(value));
  if (ID.test(name)) return Number.isInteger(value) && value > 0;
  return value >= 0 || !NEVER_NEGATIVE.test(name);
}

/** A text of that length which keeps the form of `text`, as far as a person would. */
export function withLength(text: string, length: number): string {
  const [, start = '', domain = ''] = /^(.*?)(@[\w.]+)?$/s.exec(text) ?? [];
  if (domain !== '' && length > domain.length) return withLength(start, length - domain.length) + domain;
  if (length > LONGEST_WORDS && !text.includes('://')) return 'a'.repeat(length);
  return text.padEnd(length, '1234567890').slice(0, length);
}

/** Two words do not run into each other. */
function joined(first: string, second: string): string {
  const areWords = /[a-z\d]$/i.test(first) && /^[a-z\d]/i.test(second);
  return [first, second].join(!areWords ? '' : (first + second).includes(' ') ? ' ' : '-');
}

/** The nth text of the same form. */
function another(text: string, nth: number): string {
  if (nth === 0) return text;
  const later = LATER.get(text)?.[nth - 1];
  if (later) return later;
  if (text === UUID) return text.slice(0, -1) + (nth % 10);
  if (/^\d{4}-\d\d-\d\dT/.test(text)) return new Date(Date.parse(text) + nth * DAY_MS).toISOString();
  if (/^ada(@|$)/i.test(text) && nth === 1) return text.replace('ada', 'grace').replace('Ada', 'Grace');
  return text.replace(text.includes('://') ? /$/ : /(-1)?(?=[@.]|$)/, `-${nth + 1}`);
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
