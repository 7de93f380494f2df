import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Oxc from 'oxc-resolver';
import { memoize } from '../domain/collections.js';

/** The real path of the file that a specifier means in `importer`. Nothing for a builtin or a missing file. */
export type FileResolver = (specifier: string, importer: string) => string | undefined;

const require = createRequire(import.meta.url);

const SOURCE: Oxc.NapiResolveOptions = {
  conditionNames: ['node', 'import', 'require'],
  extensions: ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts', '.jsx', '.tsx', '.json'],
  extensionAlias: {
    '.js': ['.js', '.ts', '.tsx', '.jsx'],
    '.jsx': ['.jsx', '.tsx'],
    '.mjs': ['.mjs', '.mts'],
    '.cjs': ['.cjs', '.cts'],
  },
};

/** The options to try in turn. A tsconfig that cannot be read fails every request, so source is also tried without. */
const ATTEMPTS = {
  source: [{ ...SOURCE, tsconfig: 'auto' }, SOURCE],
  installed: [{ conditionNames: ['node', 'require'] }, { conditionNames: ['node', 'import'] }],
} satisfies Record<string, Oxc.NapiResolveOptions[]>;

/** Resolves `source` as TypeScript does, and `installed` code as Node does. It remembers what it has seen on disk. */
export function createFileResolver(code: keyof typeof ATTEMPTS): FileResolver {
  // The library loads on first use, so that a commit without code does not pay for it.
  const resolverWith = memoize((options: Oxc.NapiResolveOptions) => {
    const { ResolverFactory } = require('oxc-resolver') as typeof Oxc;
    return new ResolverFactory({ ...options, builtinModules: true });
  });
  return (specifier, importer) => {
    for (const options of ATTEMPTS[code]) {
      const found = resolverWith(options).resolveFileSync(importer, specifier).path;
      if (found) return path.normalize(found);
    }
    return undefined;
  };
}
