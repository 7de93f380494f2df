// Whether a builtin or a package may do I/O, judged by what its code imports.
import fs from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { memoize } from '../domain/collections.js';
import { findPackage, readManifest } from '../project/packages.js';

export type PackageNature = 'pure' | 'io' | 'native' | 'missing';

const IO_BUILTIN =
  /^(node:)?(fs|net|tls|https?|http2|dgram|dns|child_process|cluster|worker_threads|readline|repl|inspector|sqlite|vm|wasi)(\/|$)/;
const NATIVE_LOADER = /node-gyp|node-pre-gyp|^bindings$|^prebuild-install$|^node-addon-api$|^nan$/;
/** Packages that import an I/O builtin for some corner, while what applications call in them only computes. */
const COMPUTES_ONLY =
  /^(@nestjs\/(common|swagger|passport|mapped-types)|class-(transformer|validator)|reflect-metadata|inversify|tsyringe|rxjs|zod|joi|yup|lodash(-es)?|ramda|date-fns|dayjs|luxon|moment|handlebars|js-yaml|yaml|semver|debug|chalk|react|vue|passport(-\w+)?|jsonwebtoken)$/;
/** Errors and query builders' value objects, in whatever package. */
const PURE_EXPORT =
  /(Error|Exception)$|^(EntitySchema|I?Like|In|Not|IsNull|Between|Equal|(More|Less)Than(OrEqual)?|DefaultNamingStrategy)$/;
const IO_GLOBAL = /(?<![.\w$])(fetch\(|new (XMLHttpRequest|WebSocket)\b)|\b(globalThis|window|self)\.fetch\b/;
const IMPORTED = /\b(?:from|import|require)\s*\(?\s*['"]([^'"\s]+)['"]/g;
const FILES_READ = 600;

export function natureOfImport(specifier: string, exportName: string, importer: string): PackageNature {
  if (isBuiltin(specifier))
    return IO_BUILTIN.test(specifier) && !/^(isIP|constants|STATUS_CODES)/.test(exportName) ? 'io' : 'pure';
  const name = packageName(specifier);
  const folder = findPackage(path.dirname(importer), name);
  if (!folder) return 'missing';
  const nature = COMPUTES_ONLY.test(name) ? 'pure' : natureOfPackage(folder);
  return nature === 'io' && PURE_EXPORT.test(exportName) ? 'pure' : nature;
}

export function packageName(specifier: string): string {
  return /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? specifier;
}

/** A package that is too large to read, or whose entry cannot be found, counts as doing I/O. */
const natureOfPackage = memoize((folder: string): PackageNature => {
  const manifest = readManifest(folder);
  if (manifest['napi'] ?? Object.keys(manifest.dependencies ?? {}).some((name) => NATIVE_LOADER.test(name)))
    return 'native';
  const files = new Set([entryOf(folder)]);
  for (const file of files) {
    if (file === undefined || files.size > FILES_READ || file.endsWith('.node')) return 'io';
    const text = file.endsWith('.json') ? '' : fs.readFileSync(file, 'utf8').replace(/^\s*(\/\/|\/?\*).*$/gm, '');
    if (IO_GLOBAL.test(text)) return 'io';
    for (const [, specifier = ''] of text.matchAll(IMPORTED)) {
      if (IO_BUILTIN.test(specifier)) return 'io';
      if (isBuiltin(specifier) || COMPUTES_ONLY.test(specifier)) continue;
      const dependency = specifier.startsWith('.')
        ? undefined
        : findPackage(path.dirname(file), packageName(specifier));
      const next = resolveFrom(file, specifier) ?? (dependency && entryOf(dependency));
      if (next) files.add(next);
    }
  }
  return 'pure';
});

function entryOf(folder: string): string | undefined {
  const manifest = readManifest(folder);
  const exported = /"(\.\/[^"]+\.[cm]?js)"/.exec(JSON.stringify(manifest['exports'] ?? ''))?.[1];
  const from = path.join(folder, 'package.json');
  return resolveFrom(from, manifest.name ?? '') ?? resolveFrom(from, exported ?? './');
}

function resolveFrom(file: string, specifier: string): string | undefined {
  try {
    const resolved = createRequire(file).resolve(specifier);
    return path.isAbsolute(resolved) ? resolved : undefined;
  } catch {
    return undefined;
  }
}
