import timers from 'node:timers';
import { hasMethod, keep, type ResultKind } from './kind.js';

const { setImmediate } = timers;
/** How much a test takes of an observable that a timer drives. */
const MOST_TICKS = 3;

interface Observable {
  subscribe(observer: { next(item: unknown): void; error(error: unknown): void; complete(): void }): {
    unsubscribe(): void;
  };
}

/** All that an observable emits, or its first values if it stays open. */
export const observable: ResultKind = {
  name: 'observable',
  verb: 'emits',
  matches: (result, { rxjs }) => rxjs !== undefined && hasMethod(result, 'subscribe') && hasMethod(result, 'pipe'),
  async read(result: Observable, reading, { usesTimers }) {
    const items: unknown[] = [];
    let subscription: ReturnType<Observable['subscribe']> | undefined;
    let isOver = false;
    await new Promise<void>((resolve, reject) => {
      const complete = (): void => {
        isOver = true;
        resolve();
      };
      const stopHere = (): void => {
        if (isOver) return;
        if (items.length === 0) return reject(new TypeError('Cannot read an observable that neither emits nor ends'));
        reading.taken = items.length;
        complete();
      };
      const next = (item: unknown): void => {
        if (isOver) return;
        try {
          keep(items, item);
        } catch (error) {
          reject(error instanceof Error ? error : new Error(String(error)));
        }
        if (items.length === (reading.taken ?? (usesTimers ? MOST_TICKS : undefined))) stopHere();
      };
      subscription = result.subscribe({ next, error: reject, complete });
      if (!usesTimers && reading.taken === undefined) setImmediate(stopHere);
    }).finally(() => {
      isOver = true;
      subscription?.unsubscribe();
    });
    return items;
  },
  write(result, { taken }, { rxjs }) {
    const operators = [...(taken === undefined ? [] : [`${rxjs?.take}(${taken})`]), `${rxjs?.toArray}()`];
    const all = `${result}.pipe(${operators.join(', ')})`;
    return rxjs?.lastValueFrom ? `${rxjs.lastValueFrom}(${all})` : `${all}.toPromise()`;
  },
};
