/** How one file is tied to other modules. */
export interface Outline {
  imports: ModuleUse[];
  /** The `x` of each `declare module 'x'`. */
  declaredModules: string[];
  /** It may load anything: a path is computed at run time or is a glob, or the file cannot be parsed. */
  hasComputedImport: boolean;
  /** It has `import` or `export` statements, or `import.meta`. */
  hasModuleSyntax: boolean;
  /** It takes something from a test library, or makes a mock. */
  usesTestApi: boolean;
}

/** One place where a file names a module. */
export interface ModuleUse {
  specifier: string;
  /**
   * `static` is an `import` or `export … from` statement and `dynamic` is `import()`. The last three are a mock
   * library's calls, such as `vi.mock`, `vi.unmock` and `vi.importActual`.
   */
  kind: 'static' | 'dynamic' | 'require' | 'module-mock' | 'module-unmock' | 'module-load';
  /** It is marked `type`, as a whole or in each of its names. */
  isTypeOnly: boolean;
  /** The exports that a static import takes, with `*` for all of them. */
  names: string[];
}
