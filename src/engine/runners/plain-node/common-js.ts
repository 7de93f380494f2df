import { types } from 'node:util';
import { unguarded } from '../../../runtime/guard.js';
import { evaluate } from './evaluate.js';
import { Module, type ExtensionHandler, type LoadingModule, type Source } from './internals.js';
import { isProjectFile } from './project-files.js';

/** Has `require` evaluate the project's files afresh in each run, from code that was compiled once. */
export class CommonJsModules {
  /** Node keeps an ES module that `require` has loaded for good, so no later run in this process would be fresh. */
  hasRequiredEsModule = false;
  /** A file that `require` refuses if it is an ES module, so that the runner imports it instead. */
  entry: string | undefined;
  private readonly compiled = new Map<string, Map<string, Source>>();
  private readonly ownHandlers = new WeakSet<ExtensionHandler>();

  /** `loadPackage` stands around the first load of each file that is not the project's. */
  constructor(
    private readonly tree: string,
    loadPackage: (file: string, load: () => unknown) => void,
  ) {
    Module.prototype.load = new Proxy(Module.prototype.load, {
      apply: (load, module: LoadingModule, [file]: [string]) => {
        const loadExports = (): unknown => (load.call(module, file), module.exports);
        if (!isProjectFile(tree, file)) loadPackage(file, loadExports);
        else if (types.isModuleNamespaceObject(loadExports())) this.hasRequiredEsModule = true;
      },
    });
  }

  /** Whether the file has been loaded in this run, and as CommonJS. */
  has(file: string): boolean {
    const module = Module._cache[file];
    return module !== undefined && !types.isModuleNamespaceObject(module.exports);
  }

  /**
   * Puts a cache in front of the compilers that are registered by now. Module mocks such as proxyquire add their own
   * handlers later, in front of that, and so still see every load.
   */
  cacheCompilers(): void {
    for (const [extension, handler] of Object.entries(Module._extensions)) {
      if (this.ownHandlers.has(handler) || extension === '.json' || extension === '.node') continue;
      const caching = this.caching(handler);
      this.ownHandlers.add(caching);
      Module._extensions[extension] = caching;
    }
  }

  forgetModules(): void {
    for (const file of Object.keys(Module._cache)) if (isProjectFile(this.tree, file)) delete Module._cache[file];
  }

  forgetCode(): void {
    for (const sources of this.compiled.values()) sources.clear();
  }

  private caching(handler: ExtensionHandler): ExtensionHandler {
    // A set-up file may register the same compiler in every run, so it is known by its text.
    const sources = this.compiled.get(String(handler)) ?? new Map<string, Source>();
    this.compiled.set(String(handler), sources);
    return (module, file) => {
      if (!isProjectFile(this.tree, file)) return handler(module, file);
      const source = sources.get(file) ?? unguarded(() => compileOnly(handler, module, file));
      if (!source) return undefined;
      sources.set(file, source);
      if (file === this.entry && source[2]?.startsWith('module')) {
        throw Object.assign(new Error(`${file} is an ES module.`), { code: 'ERR_REQUIRE_ESM' });
      }
      return evaluate(module, source);
    };
  }
}

/** The code that a handler would have Node evaluate. Nothing for one that sets the exports itself, as for a style sheet. */
function compileOnly(handler: ExtensionHandler, module: LoadingModule, file: string): Source | undefined {
  const { _compile } = module;
  let source: Source | undefined;
  module._compile = (...given) => void (source = given);
  try {
    handler(module, file);
  } finally {
    module._compile = _compile;
  }
  return source;
}
