// Tells a double from real code, and traces it to the site that made it.
import { isUnansweredSpy, nodeMockContextOf } from './node-test-mocks.js';
import { asSinonDouble, callsThrough, hasAnswers, methodBehind } from './sinon-doubles.js';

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
/** What each site that is making a double was handed to make it around. */
const wrapped = new Map<string, unknown>();
/** The sites of `mock.expects`, by the real method. The function that takes its place is not the one that they give. */
const expectations = new WeakMap<object, string>();

/** The text by which a hand-written function shows its site. */
export function markerFor(site: string, isConstructor: boolean): string {
  return `tdd-${isConstructor ? 'new' : 'site'}:${site}`;
}

/** Notes that `site` made `value`. Spying on what is a double already does not move its site. */
export function registerDouble<T>(site: string, value: T): T {
  const inner = wrapped.get(site);
  wrapped.delete(site);
  // A spy around real code is real code, and so is a class whose static members are stubbed.
  const isReal = typeof inner === 'function' && siteOf(inner) === undefined;
  if (typeof value === 'function' && !sites.get(value)) sites.set(value, isReal ? null : site);
  const expectedOf = asSinonDouble(value) && 'minCalls' in (value as object) ? methodBehind(value) : undefined;
  if (expectedOf) expectations.set(expectedOf, site);
  if (isObject(value)) libraryObjects.set(value, site);
  if (sitesOverFakes.delete(site) && isObject(value)) spiesOnFakes.add(value);
  return value;
}

/** `site` is about to make a double around `value`. */
export function noteWrapping<T>(site: string, value: T): T {
  wrapped.set(site, value);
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
  if (site === null || onlyRunsRealCode(callee)) return undefined;
  if (site === '' && isObject(receiver)) return libraryObjects.get(receiver) ?? '';
  return site;
}

/** Whether a runner's spy still runs the real function that it wraps. */
export function hasNoAnswerOfItsOwn(double: AnyFunction): boolean {
  if (spiesOnFakes.has(double)) return false;
  const context = nodeMockContextOf(double);
  if (context) return isUnansweredSpy(context);
  const sinon = asSinonDouble(double);
  if (sinon) return callsThrough(sinon) && siteOf(sinon.wrappedMethod) === undefined;
  const { getMockImplementation } = double as { getMockImplementation?: () => unknown };
  if (typeof getMockImplementation !== 'function') return false;
  const implementation = getMockImplementation.call(double);
  // Vitest leaves a spy without an implementation, and Jest gives it one that calls the original.
  return typeof implementation !== 'function' || sourceOf.call(implementation).includes('original.apply(this');
}

/** How many calls a runner's mock function has on its own record. */
export function callsRememberedBy(double: AnyFunction): number {
  const length =
    asSinonDouble(double)?.callCount ?? (double as { mock?: { calls?: { length?: unknown } } }).mock?.calls?.length;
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

/** Asked at each call, since a stub may be given an answer at any time. */
function onlyRunsRealCode(double: unknown): boolean {
  const sinon = asSinonDouble(double);
  return sinon !== undefined && callsThrough(sinon) && !hasAnswers(sinon) && siteOf(sinon.wrappedMethod) === undefined;
}

function markedSite(callee: AnyFunction): string | undefined {
  const source = sourceOf.call(callee);
  return (source.startsWith('class') ? CONSTRUCTOR_MARKER : MARKER).exec(source)?.[1];
}

function discoverSite(callee: AnyFunction): string | null {
  const marked = markedSite(callee);
  if (marked) return marked;
  try {
    const [sinon, behind] = [asSinonDouble(callee), methodBehind(callee)];
    // `withArgs` gives a stub of its own, and `spy(object)` a spy on each of a fake's functions.
    if (sinon) return siteOf(sinon.parent ?? (sinon.behaviors ? undefined : behind)) ?? '';
    if (behind) return expectations.get(behind) ?? null;
    return (callee as { _isMockFunction?: unknown })._isMockFunction === true || nodeMockContextOf(callee) ? '' : null;
  } catch {
    return null;
  }
}
