// Plugins add members to a package's types, as `@fastify/cookie` adds `setCookie`, from files that the code never imports.
import path from 'node:path';
import { ts } from '@ts-morph/common';
import { findPackage, packageNameIn, readManifest } from '../project/packages.js';
import { readText } from '../project/text.js';

// These only pick the files that are worth parsing.
const AUGMENTED = /\bdeclare module ['"]([^'".][^'"]*)['"]/g;
const GLOBAL = /^declare global\b/m;

/** The project's sources and its dependencies' types that add to the globals, or to a package that `user` imports. */
export function filesWithAugmentations(root: string, sources: string[], user: string): string[] {
  const textOf = (file: string): string => readText(path.resolve(root, file));
  const imported = new Set(
    ts.preProcessFile(textOf(user)).importedFiles.map(({ fileName }) => packageNameIn(fileName)),
  );
  const augments = (text: string): boolean =>
    [...text.matchAll(AUGMENTED)].some(([, name = '']) => imported.has(name.replace(/-serve-static-core$/, '')));
  const own = sources.filter((file) => [textOf(file)].some((text) => augments(text) || GLOBAL.test(text)));
  const plugins = typesOfDependencies(root).filter((file) => augments(textOf(file)));
  return [...own, ...plugins.map((file) => path.relative(root, file))];
}

function typesOfDependencies(root: string): string[] {
  const names = ts.sys.fileExists(path.join(root, 'package.json'))
    ? Object.keys(readManifest(root).dependencies ?? {})
    : [];
  return names.flatMap((name) => {
    const folder = findPackage(root, name);
    if (!folder) return [];
    const { types, typings } = readManifest(folder);
    const entry = path.join(folder, [types, typings].find((file) => typeof file === 'string') ?? 'index.d.ts');
    return ts.sys.fileExists(entry) ? entry : [];
  });
}
