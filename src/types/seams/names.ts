// Which names people take for one another.

/** The words of one group name the two ends, or the alternatives, of one thing. */
const COUNTERPARTS = [
  'from to',
  'start end',
  'begin end',
  'since until',
  'before after',
  'first last',
  'min max',
  'old new',
  'previous prev current next',
  'source src target destination dest',
  'base head target',
  'input output',
  'sender recipient receiver',
  'parent child',
  'buyer seller',
  'gross net',
  'subtotal total',
  'debit credit',
  'limit offset',
  'take skip',
  'width height',
  'row column',
  'x y',
  'lat lng lon',
  'latitude longitude',
  'owner repo',
  'subject title body',
].map((group) => group.split(' '));

const SHORTEST_ABBREVIATION = 4;

/** `netCents`, `NET_CENTS` and `#net_cents` are all `net` and `cents`. */
export function wordsOf(name: string): string[] {
  return (name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+|\d+/gu) ?? []).map((word) => word.toLowerCase());
}

/** How easily one name is written for the other, from 0 for never to 4. Two spellings of one name mean one thing. */
export function kinship(name: string, other: string): number {
  const [ours, theirs] = [wordsOf(name), wordsOf(other)];
  const onlyOurs = ours.filter((word) => !theirs.includes(word));
  const onlyTheirs = theirs.filter((word) => !ours.includes(word));
  if (ours.length === 0 || theirs.length === 0 || onlyOurs.length + onlyTheirs.length === 0) return 0;
  const [a, b] = [onlyOurs.join(' '), onlyTheirs.join(' ')];
  if (COUNTERPARTS.some((group) => group.includes(a) && group.includes(b))) return 4;
  const isQualified = a === '' || b === '';
  if (ours.at(-1) === theirs.at(-1)) return isQualified || ours.length === theirs.length ? 3 : 2;
  return isQualified || (ours.length === 1 && theirs.length === 1 && (abbreviates(a, b) || abbreviates(b, a))) ? 1 : 0;
}

function abbreviates(short: string, long: string): boolean {
  return short.length >= SHORTEST_ABBREVIATION && long.startsWith(short);
}
