// Undoes what a run did to the objects that outlive it: globals, the environment, builtins, listeners, the page.
import { createRequire, syncBuiltinESMExports } from 'node:module';
import { HttpMocks } from './http-mocks.js';
import { pageOf, type Page } from './page.js';

type Properties = Map<PropertyKey, PropertyDescriptor>;
type Listeners = Map<string | symbol, unknown[]>;

const BUILTINS = ['fs', 'fs/promises', 'os', 'path', 'crypto', 'child_process', 'http', 'https'];
const GLOBALS = ['process', 'console', 'Math', 'JSON', 'Date', 'Object', 'Promise', 'Error'];
const PROTOTYPES = ['Object', 'Array', 'String', 'Date'];
/** The runner's own, and what Node keeps on `process` for itself. */
const NOT_OURS = /^(__vitest|__VITEST|_events|_maxListeners|__tdd__)/;

const require = createRequire(import.meta.url);
const { getOwnPropertyDescriptor, getOwnPropertyNames } = Object;
const chdir = process.chdir.bind(process);
const cwd = process.cwd.bind(process);

export class SharedState {
  readonly httpMocks = new HttpMocks();
  private readonly objects: object[];
  private readonly builtins = BUILTINS.map((name) => require(`node:${name}`) as object);
  private readonly builtinsAtStart = this.builtins.map(propertiesOf);
  private readonly baseline: Properties[];
  private readonly listeners = listenersOfProcess();
  private readonly folder = cwd();
  private readonly page: Page | undefined;
  private loading = 0;

  /** `testGlobal` is the global object that the tests see, which in Jest is not our own. `more` is restored too. */
  constructor(testGlobal: typeof globalThis, more: object[] = []) {
    const globals = testGlobal as unknown as Record<string, { prototype: object }>;
    this.objects = [
      testGlobal,
      testGlobal.process.env,
      ...GLOBALS.map((name) => globals[name] as object),
      ...PROTOTYPES.map((name) => globals[name]?.prototype as object),
      ...this.builtins,
      ...more,
    ];
    this.page = pageOf(testGlobal);
    this.baseline = this.objects.map(propertiesOf);
  }

  /**
   * Call before a package loads, and call the result after. A package is loaded only once, so what it sets up while
   * loading, such as a polyfill, has to stay.
   */
  keepChanges(): () => void {
    const before =
      this.loading++ === 0 ? { objects: this.objects.map(propertiesOf), listeners: listenersOfProcess() } : undefined;
    const keepPage = before && this.page?.keepChanges();
    return () => {
      this.loading--;
      if (!before) return;
      keepPage?.();
      for (const [index, object] of this.objects.entries()) {
        for (const [key, property] of propertiesOf(object)) {
          if (!isSame(before.objects[index]?.get(key), property)) this.baseline[index]?.set(key, property);
        }
      }
      for (const [event, listeners] of listenersOfProcess()) {
        const added = listeners.filter((listener) => !before.listeners.get(event)?.includes(listener));
        this.listeners.set(event, [...(this.listeners.get(event) ?? []), ...added]);
      }
    };
  }

  restore(): void {
    this.httpMocks.reset();
    const changed = this.objects.filter((object, index) =>
      restoreProperties(object, this.baseline[index] as Properties),
    );
    if (changed.some((object) => this.builtins.includes(object))) syncBuiltinESMExports();
    this.restoreListeners();
    this.page?.restore();
    process.exitCode = undefined;
    chdir(this.folder);
  }

  /**
   * Jest's environments each load their own packages, but share Node's builtins. This puts in place what this one's
   * packages did to them, such as nock's patch of `https`. Call the result to take it off before another one runs.
   */
  occupyBuiltins(): () => void {
    this.setBuiltins(this.builtins.map((builtin) => this.baseline[this.objects.indexOf(builtin)] as Properties));
    return () => this.setBuiltins(this.builtinsAtStart);
  }

  private setBuiltins(wanted: Properties[]): void {
    const changed = this.builtins.filter((builtin, index) => restoreProperties(builtin, wanted[index] as Properties));
    if (changed.length > 0) syncBuiltinESMExports();
  }

  private restoreListeners(): void {
    const current = listenersOfProcess();
    for (const event of new Set([...current.keys(), ...this.listeners.keys()])) {
      const [wanted, found] = [this.listeners.get(event) ?? [], current.get(event) ?? []];
      for (const listener of found) if (!wanted.includes(listener)) process.off(event, listener as () => void);
      for (const listener of wanted) if (!found.includes(listener)) process.on(event, listener as () => void);
    }
  }
}

function restoreProperties(object: object, baseline: Properties): boolean {
  let changed = false;
  let present = 0;
  for (const key of getOwnPropertyNames(object)) {
    const wanted = baseline.get(key);
    if (wanted) present++;
    if (!wanted) changed = (!NOT_OURS.test(key) && Reflect.deleteProperty(object, key)) || changed;
    else if (!isSame(getOwnPropertyDescriptor(object, key), wanted))
      changed = Reflect.defineProperty(object, key, wanted) || changed;
  }
  if (present === baseline.size) return changed;
  for (const [key, property] of baseline)
    if (!getOwnPropertyDescriptor(object, key)) changed = Reflect.defineProperty(object, key, property) || changed;
  return changed;
}

/** Symbols are left alone: packages and runners keep their own state under them. */
function propertiesOf(object: object): Properties {
  const properties: Properties = new Map();
  for (const key of getOwnPropertyNames(object)) {
    const property = NOT_OURS.test(key) ? undefined : getOwnPropertyDescriptor(object, key);
    if (property) properties.set(key, property);
  }
  return properties;
}

function isSame(a: PropertyDescriptor | undefined, b: PropertyDescriptor): boolean {
  return a !== undefined && Object.is(a.value, b.value) && a.get === b.get;
}

function listenersOfProcess(): Listeners {
  return new Map(process.eventNames().map((event) => [event, process.rawListeners(event)]));
}
