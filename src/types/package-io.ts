// Whether a builtin or a package may do I/O, judged by what its code imports.
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { memoize } from '../domain/collections.js';
import { findPackage, packageNameIn, readManifest } from '../project/packages.js';
import { createFileResolver } from '../project/resolve-file.js';
import { specifiersIn } from '../syntax/imports.js';
import { usesNetworkGlobal } from '../syntax/outline/network-globals.js';

export type PackageIo = 'pure' | 'io' | 'native' | 'missing';

const IO_BUILTIN =
  /^(node:)?(fs|net|tls|https?|http2|dgram|dns|child_process|cluster|worker_threads|readline|repl|inspector|sqlite|vm|wasi)(\/|$)/;
const NATIVE_LOADER = /node-gyp|node-pre-gyp|^bindings$|^prebuild-install$|^node-addon-api$|^nan$/;
/** Packages that import an I/O builtin for some corner, while what applications call in them only computes. */
const COMPUTES_ONLY =
  /^(@nestjs\/(common|cqrs|swagger|passport|mapped-types)|class-(transformer|validator)|reflect-metadata|inversify|tsyringe|rxjs|zod|joi|yup|lodash(-es)?|ramda|date-fns|dayjs|luxon|moment|handlebars|js-yaml|yaml|semver|debug|chalk|react|vue|passport(-\w+)?|jsonwebtoken)$/;
/** Errors and query builders' value objects, in whatever package. */
const PURE_EXPORT =
  /(Error|Exception)$|^(EntitySchema|I?Like|In|Not|IsNull|Between|Equal|(More|Less)Than(OrEqual)?|DefaultNamingStrategy)$/;
const FILES_READ = 600;
/** A bundle of this many characters takes about half a second to parse. */
const LONGEST_FILE_READ = 2_000_000;

const resolveFile = createFileResolver('installed');

export function ioOfImport(specifier: string, exportName: string, importer: string): PackageIo {
  if (isBuiltin(specifier))
    return IO_BUILTIN.test(specifier) && !/^(isIP|constants|STATUS_CODES)/.test(exportName) ? 'io' : 'pure';
  const name = packageNameIn(specifier);
  // The runner may find it where we do not, as through the NODE_PATH that pnpm sets.
  if (COMPUTES_ONLY.test(name)) return 'pure';
  const folder = findPackage(path.dirname(importer), name);
  if (!folder) return 'missing';
  const io = ioOfPackage(folder);
  return io === 'io' && PURE_EXPORT.test(exportName) ? 'pure' : io;
}

/** A package that is too large to read, or whose entry cannot be found, counts as doing I/O. */
const ioOfPackage = memoize((folder: string): PackageIo => {
  const manifest = readManifest(folder);
  if (manifest['napi'] ?? Object.keys(manifest.dependencies ?? {}).some((name) => NATIVE_LOADER.test(name)))
    return 'native';
  const files = new Set([entryOf(folder)]);
  for (const file of files) {
    if (file === undefined || files.size > FILES_READ || file.endsWith('.node')) return 'io';
    if (file.endsWith('.json')) continue;
    const text = fs.readFileSync(file, 'utf8');
    if (text.length > LONGEST_FILE_READ) return 'io';
    const specifiers = specifiersIn(text, file);
    if (specifiers.some((specifier) => IO_BUILTIN.test(specifier)) || usesNetworkGlobal(text, file)) return 'io';
    for (const specifier of specifiers) {
      if (isBuiltin(specifier) || COMPUTES_ONLY.test(specifier)) continue;
      const dependency = specifier.startsWith('.')
        ? undefined
        : findPackage(path.dirname(file), packageNameIn(specifier));
      const next = resolveFile(specifier, file) ?? (dependency && entryOf(dependency));
      if (next) files.add(next);
    }
  }
  return 'pure';
});

function entryOf(folder: string): string | undefined {
  const manifest = readManifest(folder);
  const exported = /"(\.\/[^"]+\.[cm]?js)"/.exec(JSON.stringify(manifest['exports'] ?? ''))?.[1];
  const from = path.join(folder, 'package.json');
  return (manifest.name ? resolveFile(manifest.name, from) : undefined) ?? resolveFile(exported ?? './', from);
}
