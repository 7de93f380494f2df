// Doubles that are only asked something. What matters is what comes of the answer, not the asking.
import { typeOf } from '../domain/calls/pattern.js';
import type { ChangedCall } from './changed-call.js';

const GETTER_NAME = /^(get|is|has|can|should|exists|find|read|list|count|lookup|now)([A-Z_]|$)/;
/** `matchOrders` may be a command, so these count only while they answer yes or no. */
const PREDICATE_NAME = /^(match|matches|includes|contains|equals|supports|needs|allows|accepts|are|was)([A-Z_]|$)/;
/** What a browser is asked without a getter's name. Components ask these on every render, and jsdom lacks several. */
const BROWSER_QUERY = /^(matchMedia|measureText|querySelector(All)?|closest|elements?FromPoint)$/;
const PURE_BUILTIN = /^(node:)?(path(\/posix|\/win32)?|os|url|querystring)$/;

/** Whether the change is a detail of how the code gets its answers, which no test should pin. */
export function onlyChangesQuery(changed: ChangedCall): boolean {
  const { isAnswerUsed, importedFrom = '' } = changed.traced.call;
  return isAnswerUsed && (PURE_BUILTIN.test(importedFrom) || onlyChangesCount(changed));
}

/**
 * When a mutant skips the question, the gap is that nobody checked what came of the answer. An extra request that has
 * to be awaited does count: that is a broken cache.
 */
function onlyChangesCount({ traced: { call }, file, difference }: ChangedCall): boolean {
  if (difference.change === 'arguments') return false;
  const answers = file.first.calls.filter(({ site }) => site === difference.site).map(({ answer }) => answer);
  const isYesOrNo = answers.every(
    (answer) => answer?.value === undefined || ['boolean', 'undefined'].includes(typeOf(answer.value) ?? ''),
  );
  const isGetter = GETTER_NAME.test(call.name) || BROWSER_QUERY.test(call.name);
  if (!isGetter && !(PREDICATE_NAME.test(call.name) && isYesOrNo)) return false;
  return difference.change !== 'extra' || !(answers.length === 0 || answers.some((answer) => answer?.promised));
}
