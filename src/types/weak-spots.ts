// The answers to a call that reading says would break its caller. Only an experiment can tell that they do.
import { ts } from '@ts-morph/common';
import type { Delivery } from '../domain/calls/call.js';
import { groupBy } from '../domain/collections.js';
import { absenceAt, type Absence } from './absences.js';
import { deliveryOf } from './async-flow.js';
import { bareReadsOf } from './bare-reads.js';
import { callAt, placeOf, type Place } from './call-site.js';
import { floatingPromiseOf } from './floating.js';
import { calleeName, calleeOf, findInCode, oneLine } from './nodes.js';
import type { Program } from './program.js';
import { RealAnswers } from './real-answers.js';

export interface WeakSpot {
  /** Missing for a rejection. */
  absence?: Absence;
  delivery: Delivery;
  /** The reads that would throw, or the expression that drops the promise. */
  places: (Place & { line: number; key?: string })[];
}

const ASKS_FIRST = /^(has|exists?|contains|includes)/;

export function findWeakSpots(program: Program, place: Place, isSource: (file: string) => boolean): WeakSpot[] {
  const call = callAt(program, place);
  if (!call || !ts.isCallExpression(call)) return [];
  const real = new RealAnswers(program, isSource);
  const result = program.checker.getTypeAtLocation(call);
  const delivery = deliveryOf(program.checker, result);
  const placed = (node: ts.Node, key?: string): WeakSpot['places'][number] => {
    // In a chain of several lines, the one that breaks is that of the member.
    const start = (ts.isPropertyAccessExpression(node) ? node.name : node).getStart();
    return { ...placeOf(program, node), line: node.getSourceFile().getLineAndCharacterOfPosition(start).line + 1, key };
  };

  const reads = bareReadsOf(program, call).flatMap(({ path, node, key }) => {
    const absence =
      path.length === 0 && (ts.isOptionalChain(call) || isVouchedFor(call))
        ? undefined
        : absenceAt(program, call, path);
    return absence ? { absence, place: placed(node, key) } : [];
  });
  const spots: WeakSpot[] = [...groupBy(reads, ({ absence }) => JSON.stringify(absence)).values()]
    .filter(([{ absence }]) => real.mayGive(call, absence))
    .map((group) => ({ absence: group[0].absence, delivery, places: group.map((read) => read.place) }));
  // A bare thenable, such as that of an editor's message box, is not made to be caught.
  const canBeCaught = delivery === 'promise' && result.getNonNullableType().getProperty('catch');
  const floating = canBeCaught ? floatingPromiseOf(program, call) : undefined;
  return floating && real.mayReject(call) ? [...spots, { delivery, places: [placed(floating)] }] : spots;
}

/** `cache.get(key)` after `cache.has(key)`: the real one would not contradict itself. */
function isVouchedFor(call: ts.CallExpression): boolean {
  const subjectOf = (node: ts.CallExpression): string | undefined => {
    const callee = calleeOf(node);
    return ts.isPropertyAccessExpression(callee)
      ? [callee.expression, ...node.arguments].map(oneLine).join()
      : undefined;
  };
  const subject = subjectOf(call);
  return findInCode([ts.findAncestor(call, ts.isFunctionLike) ?? call], ts.isCallExpression).some(
    (other) =>
      other.end <= call.pos &&
      ASKS_FIRST.test(calleeName(other)?.text ?? '') &&
      subject !== undefined &&
      subjectOf(other) === subject,
  );
}
