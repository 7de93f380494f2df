// Packages' declarations can be thousands of files, of which a question touches a few. The checker asks its program for
// a module only when it needs what that exports, so this program parses a package's file no sooner.
import { ts } from '@ts-morph/common';
import { memoize, memoizeWeakly } from '../domain/collections.js';
import { affectsOtherFiles, bind } from './compiler-host.js';

type Resolution = ts.ResolvedModuleWithFailedLookupLocations;

/** The two methods through which the checker follows an import. */
interface ModuleSource extends Pick<ts.Program, 'getSourceFile'> {
  getResolvedModule: (file: ts.SourceFile, specifier: string, mode: ts.ResolutionMode) => Resolution | undefined;
}

const PACKAGE_DECLARATIONS = /\/node_modules\/.*\.d\.[cm]?ts$/;
/** Only picks the files that are worth parsing at once. */
const IMPORTS_FOR_EFFECT = /^import ['"]/m;

/** All programs of a host share what it has read of package.json files. */
const manifestsOf = memoizeWeakly((host: ts.CompilerHost) =>
  ts.createModuleResolutionCache(host.getCurrentDirectory(), (name) => name).getPackageJsonInfoCache(),
);

/**
 * A file that adds to the globals or to another module cannot join a checker later. One that an import names is loaded
 * at once, but what such a file deep inside a package adds is not seen.
 */
export function compileOnDemand(entries: string[], options: ts.CompilerOptions, host: ts.CompilerHost): ts.Program {
  const cache = ts.createModuleResolutionCache(host.getCurrentDirectory(), (name) => name, options, manifestsOf(host));
  const resolve = resolverFor(options, host, cache);
  const canWait = memoize((file: string): boolean => {
    const text = PACKAGE_DECLARATIONS.test(file) ? host.readFile(file) : undefined;
    return text !== undefined && !affectsOtherFiles(text) && !IMPORTS_FOR_EFFECT.test(text);
  });
  const waiting = new Set<string>();
  const program = ts.createProgram(entries, options, {
    ...host,
    getModuleResolutionCache: () => cache,
    resolveModuleNameLiterals: (literals, importer, _, __, file) =>
      literals.map((literal) => {
        const resolution = resolve(literal.text, importer, ts.getModeForUsageLocation(file, literal, options));
        const target = resolution.resolvedModule?.resolvedFileName;
        if (target === undefined || !canWait(target)) return resolution;
        waiting.add(target);
        return { resolvedModule: undefined };
      }),
  });

  const own: ModuleSource = { ...(program as ts.Program & ModuleSource) };
  const load = memoize((name: string): ts.SourceFile | undefined => {
    const file = host.getSourceFile(name, ts.ScriptTarget.Latest);
    const path = host.getCanonicalFileName(name);
    if (file) bind(Object.assign(file, { path, resolvedPath: path, originalFileName: name }), options);
    return file;
  });
  return Object.assign<ts.Program, ModuleSource>(program, {
    getResolvedModule(file, specifier, mode) {
      const known = own.getResolvedModule(file, specifier, mode);
      if (known?.resolvedModule) return known;
      const resolution = resolve(specifier, file.fileName, mode);
      const target = resolution.resolvedModule?.resolvedFileName;
      if (target !== undefined && /\.[cm]?tsx?$/.test(target)) waiting.add(target);
      return resolution;
    },
    getSourceFile: (name) => own.getSourceFile(name) ?? (waiting.has(name) ? load(name) : undefined),
  });
}

/** Like the compiler, it takes two copies of one version of a package for the same, so that their types agree. */
function resolverFor(
  options: ts.CompilerOptions,
  host: ts.CompilerHost,
  cache: ts.ModuleResolutionCache,
): (specifier: string, importer: string, mode: ts.ResolutionMode) => Resolution {
  const firstCopies = new Map<string, Resolution>();
  return (specifier, importer, mode) => {
    const resolution = ts.resolveModuleName(specifier, importer, options, host, cache, undefined, mode);
    const { packageId, resolvedFileName = '' } = resolution.resolvedModule ?? {};
    if (!packageId || !PACKAGE_DECLARATIONS.test(resolvedFileName)) return resolution;
    const id = JSON.stringify(packageId);
    if (!firstCopies.has(id)) firstCopies.set(id, resolution);
    return firstCopies.get(id) ?? resolution;
  };
}
