// Starts `tdd audit` from the bundle that scripts/after-build.js makes, with that and TypeScript already compiled.
import fs from 'node:fs';
import Module, { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { openCacheFolder } from './cache-folder.js';
import { compile } from './code-cache.js';
import { optimiseLate } from './optimiser.js';

interface Bundle {
  runAuditCommand: (args: string[]) => Promise<void>;
}

const BUNDLE = new URL('../bundle/', import.meta.url);
const ENTRY = fileURLToPath(new URL('audit.cjs', BUNDLE));
const COMPILER = '@ts-morph/common';
/** How the compiler's package names the file that is most of it. */
const COMPILER_CORE = './typescript';
/** What every audit uses of Node's own modules. */
const BUILTINS = ['node:child_process', 'node:fs/promises', 'node:readline', 'node:timers/promises', 'node:tty'];

export function launchAudit(args: string[]): Promise<void> {
  for (const name of BUILTINS) createRequire(ENTRY)(name);
  optimiseLate();
  return (load(ENTRY, openCacheFolder()) as Bundle).runAuditCommand(args);
}

/** Fills the cache, so that the first commit does not wait for that. */
export function precompile(): void {
  const folder = openCacheFolder();
  if (!folder) return;
  // V8 takes only what was compiled under the same flags.
  optimiseLate();
  const compiler = createRequire(ENTRY).resolve(COMPILER);
  const chunks = fs.readdirSync(BUNDLE).filter((name) => name.endsWith('.cjs'));
  for (const chunk of chunks) compile(path.join(path.dirname(ENTRY), chunk), folder);
  for (const file of [compiler, createRequire(compiler).resolve(COMPILER_CORE)]) compile(file, folder);
}

/** As `require` does, and into its cache, so that ts-morph gets the same compiler. */
function load(file: string, folder: string | undefined): unknown {
  const plain = createRequire(file);
  const known = plain.cache[file];
  if (known) return known.exports;
  const require = (name: string): unknown => {
    if (name === COMPILER || name === COMPILER_CORE) return load(plain.resolve(name), folder);
    return /^\.\/.*\.cjs$/.test(name) ? load(path.join(file, '..', name), folder) : plain(name);
  };
  // scripts/bundle/rewrite-loading.js has the bundle use these.
  const launcher = {
    require,
    import: (url: string): Promise<unknown> => import(url),
    urlOf: (name: string): string => new URL(name, BUNDLE).href,
  };
  const module = (plain.cache[file] = Object.assign(new Module(file), { filename: file, loaded: true }));
  const evaluate = compile(file, folder).runInThisContext() as (...scope: unknown[]) => void;
  evaluate(module.exports, Object.assign(require, plain), module, file, path.dirname(file), launcher);
  return module.exports;
}
