// Objects that work, such as clients and emitters, as opposed to those that carry data.
import type { Change } from '../domain/calls/changes.js';
import { argumentAt } from '../domain/calls/compare.js';
import { isFunctionPattern, isObjectPattern, partsOf, type Pattern } from '../domain/calls/pattern.js';

const HOOK = /(^|\.)((on|before|after)[A-Z]\w*|callback|cb|listener|hook)$/;

/**
 * Whether a hook only happens to see the change, deep in an instance that it is handed. For any other double, such an
 * instance may be the request itself, as an SDK's commands are.
 */
export function isGlimpsedByHook(callee: string, args: Pattern[], { argument, path }: Change): boolean {
  if (!HOOK.test(callee)) return false;
  let holder: Pattern | undefined = argumentAt(args, argument);
  for (const key of path.slice(0, -1)) {
    if (holder === undefined) return false;
    if (isLive(holder)) return true;
    holder = partsOf(holder)?.get(String(key));
  }
  return false;
}

function isLive(value: Pattern): boolean {
  if (!isObjectPattern(value) || !value.class) return false;
  return '_events' in value.fields || Object.values(value.fields).some(isFunctionPattern);
}
