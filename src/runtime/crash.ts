import { stripVTControlCharacters } from 'node:util';
import type { Crash } from './protocol.js';

/** How a matcher quotes the error with which a promise rejected. */
const QUOTED = /^Rejected to value: +\[TypeError: (.*)\]$/m;
/** Loaders tell the copies of an ES module apart by it. */
const URL_QUERY = /\?[^:]*(?=:\d+)/;
const DEEPEST = 3;

/** The `TypeError` that an error is, or that a matcher has wrapped in it. */
export function crashIn(error: unknown, depth = 0): Crash | undefined {
  const { name, message, stack, cause } = (error ?? {}) as Record<string, unknown>;
  if (typeof message !== 'string' || depth > DEEPEST) return undefined;
  if (name === 'TypeError') {
    const frame = /^\s+at .*:\d+.*$/m.exec(String(stack))?.[0];
    return { message, frame: frame?.replaceAll('\\', '/').replace(URL_QUERY, '') ?? '' };
  }
  const quoted = QUOTED.exec(stripVTControlCharacters(message))?.[1];
  if (quoted !== undefined) return { message: quoted };
  // The code's own error with a cause is a deliberate throw.
  return message.endsWith('instead of resolving') ? crashIn(cause, depth + 1) : undefined;
}
