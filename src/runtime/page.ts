// Undoes what a run did to the page of jsdom or happy-dom. A node left by one run would stand in for the one that a
// mutant fails to make in the next.
import { isCalledByProject } from './caller.js';

type Listen = (type: string, listener: unknown, options?: unknown) => void;

interface Listenable {
  addEventListener: Listen;
  removeEventListener: Listen;
}

interface PageNode {
  nodeName: string;
  attributes?: Iterable<{ name: string; value: string }>;
}

interface PageElement extends PageNode, Listenable {
  childNodes: Iterable<PageNode>;
  appendChild(child: PageNode): void;
  removeChild(child: PageNode): void;
  setAttribute(name: string, value: string): void;
  removeAttribute(name: string): void;
}

interface Window extends Listenable, Record<string, unknown> {
  document: Listenable & { documentElement: PageElement; head: PageElement; body: PageElement; cookie: string };
  location: { href: string };
  history: { state: unknown; replaceState(state: null, title: string, url: string): void };
  localStorage: { clear(): void };
  sessionStorage: { clear(): void };
}

interface Contents {
  element: PageElement;
  children: PageNode[];
  attributes: Map<string, string>;
}

/** Nothing where the tests have no page. */
export function pageOf(testGlobal: typeof globalThis): Page | undefined {
  const window = testGlobal as unknown as Partial<Window>;
  return window.document?.body && window.history ? new Page(window as Window) : undefined;
}

export class Page {
  private readonly url: string;
  private readonly contents: Contents[];
  /** What the window's accessors hold, such as `innerWidth` and `onerror`. Setting one leaves its property as it was. */
  private readonly values = new Map<string, unknown>();
  private readonly unlisten: (() => void)[] = [];

  constructor(private readonly window: Window) {
    const { document } = window;
    this.url = window.location.href;
    this.contents = [document.documentElement, document.head, document.body].map(contentsOf);
    for (const target of [window, document, document.body]) this.followListeners(target);
    for (const key of Object.getOwnPropertyNames(window)) {
      const property: { set?: unknown } | undefined = Object.getOwnPropertyDescriptor(window, key);
      if (property?.set) attempt(() => this.values.set(key, window[key]));
    }
  }

  /** Call before a package loads, and call the result after. What the package adds then stays. */
  keepChanges(): () => void {
    const nodes = new Set(this.contents.flatMap(({ element }) => [...element.childNodes]));
    const untouched = [...this.values].filter(([key, value]) => Object.is(this.window[key], value));
    return () => {
      for (const { element, children } of this.contents)
        children.push(...[...element.childNodes].filter((node) => !nodes.has(node)));
      for (const [key] of untouched) this.values.set(key, this.window[key]);
    };
  }

  restore(): void {
    const { window } = this;
    for (const unlisten of this.unlisten.splice(0)) unlisten();
    for (const contents of this.contents) restoreContents(contents);
    for (const [key, value] of this.values) if (!Object.is(window[key], value)) Reflect.set(window, key, value);
    attempt(() => expireCookies(window.document));
    attempt(() => window.localStorage.clear());
    attempt(() => window.sessionStorage.clear());
    if (window.location.href !== this.url || window.history.state)
      attempt(() => window.history.replaceState(null, '', this.url));
  }

  /** A package's listeners stay: React and its like add theirs only once. */
  private followListeners(target: Listenable): void {
    const remove = target.removeEventListener.bind(target);
    const add = new Proxy(target.addEventListener, {
      apply: (own, receiver, args: Parameters<Listen>): void => {
        if (isCalledByProject()) this.unlisten.push(() => remove(...args));
        Reflect.apply(own, receiver ?? target, args);
      },
    });
    Object.defineProperty(target, 'addEventListener', { value: add, writable: true, configurable: true });
  }
}

function contentsOf(element: PageElement): Contents {
  const attributes = new Map([...(element.attributes ?? [])].map(({ name, value }) => [name, value]));
  return { element, children: [...element.childNodes], attributes };
}

function restoreContents({ element, children, attributes }: Contents): void {
  const now = contentsOf(element);
  for (const node of now.children) if (!children.includes(node) && !isLibraryStyle(node)) element.removeChild(node);
  for (const node of children) if (!now.children.includes(node)) element.appendChild(node);
  for (const name of now.attributes.keys()) if (!attributes.has(name)) element.removeAttribute(name);
  for (const [name, value] of attributes) element.setAttribute(name, value);
}

/** Emotion, styled-components and their like remember the rules that they have inserted, and would not do so again. */
function isLibraryStyle({ nodeName, attributes = [] }: PageNode): boolean {
  return nodeName === 'STYLE' && [...attributes].some(({ name }) => /^data-(?!vite)/.test(name));
}

function expireCookies(document: { cookie: string }): void {
  for (const cookie of document.cookie.split('; ').filter(Boolean)) {
    for (const path of ['', '; path=/']) document.cookie = `${cookie}; expires=Thu, 01 Jan 1970 00:00:00 GMT${path}`;
  }
}

/** A page without an origin, such as about:blank, refuses storage and history. */
function attempt(action: () => unknown): void {
  try {
    action();
  } catch {
    // Then the tests could not use it either.
  }
}
