// Whether a run with another answer broke where reading said that it would. Any other failure proves nothing.
import type { Mutant } from '../domain/mutant.js';
import { OTHER_FAILURE, type RunResult } from '../runtime/protocol.js';
import { contains } from '../syntax/tree.js';
import type { WeakSpot } from '../types/weak-spots.js';

type Place = WeakSpot['places'][number];

export interface Break {
  place: Place;
  test: number;
  error: string;
}

export function breakIn(result: RunResult, { absence, places }: WeakSpot, mutants: Mutant[]): Break | undefined {
  const { tests, errors, intervened, crashes = [] } = result;
  const reached = places.filter((place) => hasRun(place, result, mutants));
  const [[first], [firstTest]] = [reached, intervened];
  if (!first || firstTest === undefined) return undefined;
  if (!absence) {
    // A runner may charge a stray rejection to the test that was running.
    const isLoose = [...errors, ...tests.map(({ error }) => error)].includes(OTHER_FAILURE);
    return isLoose ? { place: first, test: firstTest, error: 'Unhandled promise rejection' } : undefined;
  }
  const nothing = absence.is === 'null' ? 'null' : 'undefined';
  const seen = [
    ...intervened.flatMap((test) => (tests[test]?.crash ? { ...tests[test].crash, test } : [])),
    ...crashes.map((crash) => ({ ...crash, test: firstTest })),
  ];
  for (const { message, frame, test } of seen) {
    const place = reached.find(
      ({ file, key }) => (frame?.includes(`/${file}:`) ?? true) && isReadThrough(nothing, key, message),
    );
    if (place) return { place, test, error: `TypeError: ${withoutProbes(message, nothing)}` };
  }
  return undefined;
}

function isReadThrough(nothing: string, key: string | undefined, message: string): boolean {
  if (key !== undefined) return message.includes(`properties of ${nothing} (`) && message.endsWith(` '${key}')`);
  return message.includes('is not iterable') || (message.startsWith('Cannot ') && message.includes(nothing));
}

/** V8 quotes the expression in some messages, and the one that ran was instrumented. */
function withoutProbes(message: string, nothing: string): string {
  if (!/__tdd|stryMutAct|stryCov|\(intermediate value\)/.test(message)) return message;
  return message.includes('is not iterable') ? `${nothing} is not iterable` : `Cannot destructure ${nothing}`;
}

/** Goes by the blocks around the place, where they have mutants to tell. */
function hasRun(place: Place, { coverage }: RunResult, mutants: Mutant[]): boolean {
  return mutants
    .filter(({ file, mutatorName, ignored }) => file === place.file && mutatorName === 'BlockStatement' && !ignored)
    .every((block) => !contains(block, place) || block.id in coverage);
}
