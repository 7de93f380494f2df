// How this project's files name one another in imports.
import path from 'node:path';
import { sortBy } from '../domain/collections.js';
import type { Tsconfig } from '../project/covering-tsconfig.js';
import { relativePath } from '../project/paths.js';
import type { Project } from '../project/project.js';
import type { ModuleUse } from '../syntax/imports.js';

interface Alias {
  prefix: string;
  /** From the root, with a slash at its end unless it is the root. */
  folder: string;
}

/** `uses` are the imports to take after, and `tsconfig` is the importer's. */
export function specifierStyle(
  project: Project,
  uses: ModuleUse[],
  tsconfig: Tsconfig | undefined,
): (file: string, importer: string) => string {
  const { moduleResolution, module } = tsconfig?.options ?? {};
  const all = tsconfig ? aliasesOf(project.root, tsconfig) : [];
  // Only an alias that is used at run time is sure to be known to the runner as well.
  const aliases = all.filter(({ prefix }) => uses.some((use) => !use.isTypeOnly && use.specifier.startsWith(prefix)));
  const own = uses
    .map(({ specifier }) => specifier)
    .filter((specifier) => specifier.startsWith('.') || aliases.some(({ prefix }) => specifier.startsWith(prefix)));
  const isNodeEsm = /^node(16|18|2|next)/i.test(moduleResolution ?? module ?? 'nodenext');
  const keepsTs = own.some((specifier) => /\.[cm]?tsx?$/.test(specifier));
  const showsExtensions = own.some((specifier) => /\.[cm]?js$/.test(specifier));

  return (file, importer) => {
    const aliased = aliases.flatMap(({ prefix, folder }) => {
      const specifier = prefix + file.slice(folder.length);
      const isShadowed = all.some((other) => other.prefix.length > prefix.length && specifier.startsWith(other.prefix));
      return file.startsWith(folder) && !isShadowed ? specifier : [];
    });
    const fromImporter = path.posix.relative(path.posix.dirname(importer), file);
    const bare = (fromImporter.includes('/') && aliased[0]) || fromImporter.replace(/^(?!\.\.\/)/, './');
    if (keepsTs) return bare;
    const needsExtension = isNodeEsm && (project.manifest.type === 'module' || /\.m[jt]s$/.test(importer));
    if (needsExtension || showsExtensions || /\.[cm][jt]s$/.test(bare))
      return bare.replace(/(\.d)?\.([cm]?)tsx?$/, '.$2js');
    const short = bare.replace(/(\.d)?\.[jt]sx?$/, '');
    // `@app/*` matches `@app/index`, but not `@app`.
    return aliases.some(({ prefix }) => short === `${prefix}index`) ? short : short.replace(/(?<=\w)\/index$/, '');
  };
}

/** The aliases that stand for a folder, the deepest first. */
function aliasesOf(root: string, { options, targetsOf }: Tsconfig): Alias[] {
  const prefixes = Object.keys(options.paths ?? {}).flatMap((key) => (key.endsWith('/*') ? key.slice(0, -1) : []));
  const aliases = prefixes.flatMap((prefix) => {
    const [target] = targetsOf(`${prefix}name`);
    if (target === undefined || path.basename(target) !== 'name') return [];
    const folder = relativePath(root, path.dirname(target));
    return { prefix, folder: folder && `${folder}/` };
  });
  return sortBy(aliases, ({ folder }) => -folder.length);
}
