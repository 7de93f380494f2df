// RxJS observables, handled through their own class, since the package is the project's.
import { isObject } from './doubles.js';

interface Observer {
  next(value: unknown): void;
  error(error: unknown): void;
  complete(): void;
}

interface Observable {
  subscribe(observer: Observer): unknown;
}

type ObservableClass = new (subscribe: (observer: Observer) => unknown) => Observable;

/** `source`, with what `relay` makes of its events. Nothing when it is no observable. */
export function relayed(source: unknown, relay: (to: Observer) => Observer): Observable | undefined {
  const Class = observableClassOf(source);
  return Class && new Class((to) => (source as Observable).subscribe(relay(to)));
}

/** The class that brings `subscribe`. A subject's own class takes other arguments. */
function observableClassOf(value: unknown): ObservableClass | undefined {
  const prototype: unknown = isObject(value) ? Object.getPrototypeOf(value) : undefined;
  if (!isObject(prototype)) return undefined;
  const isBase = Object.hasOwn(prototype, 'subscribe') && Object.hasOwn(prototype, 'pipe');
  return isBase ? (prototype.constructor as ObservableClass) : observableClassOf(prototype);
}
