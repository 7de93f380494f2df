// What a name says of the value that an ordinary record has.

const FALSE = /disabled|deleted|blocked|banned|locked|expired|cancel|revoked|failed|error|invalid|dry/i;
const ENDED =
  /^(deleted|removed|archived|cancell?ed|revoked|banned|blocked|locked|suspended|disabled|deactivated|failed|rejected|refunded|closed|used|consumed)_?(at|on|by|date|until)$/i;

export function isUsuallyFalse(name: string): boolean {
  return FALSE.test(name);
}

/** A record with a `deletedAt` is out of use, so the usual one has none. */
export function isUsuallyAbsent(name: string): boolean {
  return ENDED.test(name);
}
