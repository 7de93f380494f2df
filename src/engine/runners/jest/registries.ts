import type { Runtime } from './internals.js';

type Table = Map<unknown, unknown>;

/** Jest's tables of loaded modules. Only the packages in them are kept between runs. */
const MODULES = /^_?(moduleRegistry|esModuleRegistry|mockMetaDataCache)$/i;
/** Jest's tables of mocks and of what to mock. All are reset between runs. */
const MOCKS =
  /^_?((module)?MockRegistry|explicit\w*Mock\w*|\w+Factories|virtual\w*Mocks|should(Un)?mock\w*Cache|transitiveShouldMock)$/i;
/** Jest's tables of the files that it has read. What it has compiled goes by a file's time of change. */
const TEXTS = /^(_cacheFS(Buffer)?|strings|buffers)$/;
const JEST_OWN = /^_?internalModuleRegistry$/;
const CIRCUS_STATE = /^(JEST_STATE_SYMBOL|EVENT_HANDLERS)$/;

/** Makes one Jest runtime forget the project's modules and mocks while it keeps the packages. */
export class Registries {
  private readonly mocksAtStart: [Table, Table][];
  private readonly unkept = new Set<string>();

  constructor(private readonly runtime: Runtime) {
    this.mocksAtStart = this.tables(MOCKS).map((table) => [table, new Map(table)]);
  }

  /** False for a runtime laid out in a way that we do not know, which then gets a fresh environment for each run. */
  get areKnown(): boolean {
    return this.tables(MODULES).length === 3 && this.tables(JEST_OWN).length === 1 && this.mocksAtStart.length >= 8;
  }

  /** For the files of a package that adds hooks or makes mocks as it loads, like Testing Library or jest-fetch-mock. */
  neverKeep(files: readonly string[]): void {
    for (const file of files) this.unkept.add(file);
  }

  forgetProject(testGlobal: typeof globalThis): void {
    for (const table of this.tables(MODULES)) forget(table, (file) => !isPackageFile(file) || this.unkept.has(file));
    for (const [table, atStart] of this.mocksAtStart) {
      table.clear();
      for (const [key, value] of atStart) table.set(key, value);
    }
    // Circus collects tests and event handlers in module state, which only loading it again resets.
    for (const table of this.tables(JEST_OWN)) forget(table, (file) => /[\\/]jest-circus[\\/]build[\\/]/.test(file));
    for (const key of Object.getOwnPropertySymbols(testGlobal)) {
      if (CIRCUS_STATE.test(key.description ?? '')) Reflect.deleteProperty(testGlobal, key);
    }
  }

  /** Has the project's files read anew. Answers false for a runtime that keeps them where we do not know. */
  forgetTexts(): boolean {
    const tables = this.tables(TEXTS);
    for (const table of tables) forget(table, (file) => !isPackageFile(file));
    return tables.length > 0;
  }

  private tables(name: RegExp): Table[] {
    return [this.runtime, this.runtime.registries, this.runtime.mockState, this.runtime.fileCache]
      .flatMap((holder) => Object.entries(holder ?? {}))
      .filter(([key, value]) => name.test(key) && value instanceof Map)
      .map(([, table]) => table as Table);
  }
}

export function isPackageFile(file: string): boolean {
  return /[\\/]node_modules[\\/]/.test(file);
}

function forget(table: Table, shouldGo: (file: string) => boolean): void {
  for (const key of [...table.keys()]) if (shouldGo(String(key))) table.delete(key);
}
