import { createRequire } from 'node:module';
import path from 'node:path';
import timers from 'node:timers';
import { pathToFileURL } from 'node:url';
import type { RunRequest, RunResult, TestResult, WorkerSettings } from '../../../runtime/protocol.js';
import { noteGenerators } from '../../../runtime/random.js';
import { Run } from '../../../runtime/run.js';
import { SharedState } from '../../../runtime/shared-state.js';
import { CommonJsModules } from './common-js.js';
import { EsModules } from './es-modules.js';
import { importFrom, Module } from './internals.js';
import { isProjectFile } from './project-files.js';
import { SinonSandboxes } from './sinon-sandboxes.js';
import { namesImportedBy, SETS_UP_GLOBALS } from './unseen-packages.js';

/** How a runner loads a file or a package. */
export type Load = (fileOrPackage: string) => Promise<unknown>;

/**
 * The project as a runner without a module system of its own sees it: each run evaluates the project's modules afresh,
 * and the packages stay loaded. Make it after `becomeWorker`, and once the runner itself has loaded.
 */
export class FreshProject {
  private readonly commonJs: CommonJsModules;
  private readonly esModules: EsModules;
  private readonly shared: SharedState;
  private readonly sinon = new SinonSandboxes();
  /** The files that have turned out to be CommonJS, which `require` loads much faster than `import`. */
  private readonly required = new Set<string>();
  private readonly packages = new Map<string, unknown>();
  private readonly searched = new Set<string>();
  private previous: RunRequest | undefined;

  constructor(
    private readonly settings: WorkerSettings,
    private readonly loadAsRunner: Load = (name) => import(path.isAbsolute(name) ? pathToFileURL(name).href : name),
  ) {
    this.esModules = new EsModules(settings.tree);
    this.commonJs = new CommonJsModules(settings.tree, (file, load) => this.loadPackage(file, load));
    this.commonJs.cacheCompilers();
    const loaders = [Module, Module._extensions];
    this.shared = new SharedState(globalThis, [...loaders, timers, timers.promises, performance]);
  }

  begin(request: RunRequest): Run {
    if (this.previous) {
      this.commonJs.forgetModules();
      this.esModules.forgetModules();
    }
    if (request.revision !== this.previous?.revision) {
      this.commonJs.forgetCode();
      this.esModules.forgetCode();
      this.required.clear();
      this.searched.clear();
    }
    this.previous = request;
    return new Run(request, this.settings, globalThis);
  }

  /** Loads a file by its absolute path, or a package by its name. What a package sets up stays for later runs. */
  readonly load: Load = async (name) => {
    if (!isProjectFile(this.settings.tree, name)) return this.loadNamedPackage(name);
    this.commonJs.cacheCompilers();
    if (this.required.has(name)) return createRequire(name)(name) as unknown;
    const imported = this.searched.has(name) ? [] : namesImportedBy(name);
    this.searched.add(name);
    for (const specifier of imported) if (SETS_UP_GLOBALS.test(specifier)) await this.importPackage(name, specifier);
    this.commonJs.entry = name;
    try {
      const exports = await this.loadAsRunner(name);
      if (this.commonJs.has(name)) this.required.add(name);
      else if (imported.includes('sinon')) this.sinon.note('sinon', await this.importPackage(name, 'sinon'));
      return exports;
    } finally {
      this.commonJs.entry = undefined;
    }
  };

  /** Ends the run, and undoes what it did to the process. */
  async finish(run: Run, tests: TestResult[]): Promise<RunResult> {
    this.sinon.restore();
    const result = await run.finish(tests);
    this.shared.restore();
    return { ...result, spendsWorker: this.commonJs.hasRequiredEsModule };
  }

  private async loadNamedPackage(name: string): Promise<unknown> {
    if (this.packages.has(name)) return this.packages.get(name);
    const keep = this.shared.keepChanges();
    try {
      this.packages.set(name, await this.loadAsRunner(name));
      this.commonJs.cacheCompilers();
      return this.packages.get(name);
    } finally {
      keep();
    }
  }

  /** A failure is passed over: if the file does import the package, it meets the same. */
  private importPackage(file: string, specifier: string): Promise<unknown> {
    const keep = this.shared.keepChanges();
    return importFrom(file, specifier)
      .catch(() => {})
      .finally(keep);
  }

  private loadPackage(file: string, load: () => unknown): void {
    const keep = this.shared.keepChanges();
    try {
      this.sinon.note(file, this.shared.httpMocks.note(file, noteGenerators(file, load())));
    } finally {
      keep();
    }
  }
}
