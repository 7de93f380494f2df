// Tells a double from real code, and traces it to the site that made it.
import { isUnansweredSpy, nodeMockContextOf } from './node-test-mocks.js';

export type AnyFunction = (...args: unknown[]) => unknown;

/** These find the string that `markerFor` put into a function. */
const MARKER = /tdd-(?:site|new):([0-9a-f]{10})/;
const CONSTRUCTOR_MARKER = /tdd-new:([0-9a-f]{10})/;
// eslint-disable-next-line @typescript-eslint/unbound-method
const sourceOf = Function.prototype.toString;

const sites = new WeakMap<object, string | null>();
const libraryObjects = new WeakMap<object, string>();
const sitesOverFakes = new Set<string>();
const spiesOnFakes = new WeakSet<object>();

/** The text by which a hand-written function shows its site. */
export function markerFor(site: string, isConstructor: boolean): string {
  return `tdd-${isConstructor ? 'new' : 'site'}:${site}`;
}

/** Notes that `site` made `value`. Spying on what is a double already does not move its site. */
export function registerDouble<T>(site: string, value: T): T {
  if (typeof value === 'function' && !sites.get(value)) sites.set(value, site);
  if (isObject(value)) libraryObjects.set(value, site);
  if (sitesOverFakes.delete(site) && isObject(value)) spiesOnFakes.add(value);
  return value;
}

/** `site` is about to replace `holder[key]`. A spy on a hand-written fake runs no real code, and so is a double too. */
export function noteReplacing(site: string, holder: unknown, key: string): void {
  const member = plainMember(holder, key);
  if (typeof member !== 'function') return;
  if (spiesOnFakes.has(member) || markedSite(member as AnyFunction)) sitesOverFakes.add(site);
}

/** The double's site; '' for a mock of unknown origin; nothing for real code. */
export function siteOf(callee: unknown, receiver?: unknown): string | undefined {
  if (typeof callee !== 'function') return undefined;
  let site = sites.get(callee);
  if (site === undefined) sites.set(callee, (site = discoverSite(callee as AnyFunction)));
  if (site === '' && isObject(receiver)) return libraryObjects.get(receiver) ?? '';
  return site ?? undefined;
}

/** Whether a runner's spy still runs the real function that it wraps. */
export function hasNoAnswerOfItsOwn(double: AnyFunction): boolean {
  if (spiesOnFakes.has(double)) return false;
  const context = nodeMockContextOf(double);
  if (context) return isUnansweredSpy(context);
  const { getMockImplementation } = double as { getMockImplementation?: () => unknown };
  if (typeof getMockImplementation !== 'function') return 'isSinonProxy' in double;
  const implementation = getMockImplementation.call(double);
  // Vitest leaves a spy without an implementation, and Jest gives it one that calls the original.
  return typeof implementation !== 'function' || sourceOf.call(implementation).includes('original.apply(this');
}

/** How many calls a runner's mock function has on its own record. */
export function callsRememberedBy(double: AnyFunction): number {
  const length = (double as { mock?: { calls?: { length?: unknown } } }).mock?.calls?.length;
  return typeof length === 'number' ? length : 0;
}

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

/** No getter is run, because the test did not ask for that. */
function plainMember(holder: unknown, key: string): unknown {
  if (!isObject(holder)) return undefined;
  const own = Object.getOwnPropertyDescriptor(holder, key);
  return own ? own.value : plainMember(Object.getPrototypeOf(holder), key);
}

function markedSite(callee: AnyFunction): string | undefined {
  const source = sourceOf.call(callee);
  return (source.startsWith('class') ? CONSTRUCTOR_MARKER : MARKER).exec(source)?.[1];
}

function discoverSite(callee: AnyFunction): string | null {
  const marked = markedSite(callee);
  if (marked) return marked;
  try {
    const { _isMockFunction, isSinonProxy } = callee as { _isMockFunction?: unknown; isSinonProxy?: unknown };
    return _isMockFunction === true || isSinonProxy === true || nodeMockContextOf(callee) ? '' : null;
  } catch {
    return null;
  }
}
