// Bundles `tdd audit` into dist/bundle, because finding and reading 800 modules takes longer than a small audit.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { licencesOf } from './bundle/licences.js';
import { chunkFor, rewriteLoading } from './bundle/rewrite-loading.js';

const at = (file) => fileURLToPath(new URL(file, import.meta.url));
const dir = at('../dist/bundle');

/** Loaded from node_modules. The launcher compiles the first, and the others serve only `--fix` or Stryker's engine. */
const INSTALLED = /^(@ts-morph\/common|ts-morph|prettier)$/;
/** Named by bundled packages, for work that an audit never gives them. */
const UNUSED = /^(typescript|svelte\/compiler|angular-html-parser|@babel\/helper-module-transforms)$/;
/** Required at first use by way of `createRequire`, which no bundler follows. Each becomes a chunk. */
const LATE = ['@babel/generator', '@babel/parser', '@babel/types', 'weapon-regex'];
/** What Stryker's instrumenter gets in place of two large packages. */
const STAND_INS = { '@babel/core': at('bundle/babel-core.cjs'), 'weapon-regex': at('bundle/weapon-regex.js') };
/** Vitest's host and what its workers load first become one file each, which the adapter then finds beside itself. */
const VITEST = ['host.js', 'preload.js'];
/** Not in a folder named `vitest`, by which stack frames are known as the runner's. */
const MOVED = { '../engine/runners/vitest/adapter.js': 'for-vitest/adapter.js' };

const standIns = {
  name: 'stand-ins',
  resolveId: {
    filter: { id: /^(@babel\/core|weapon-regex)$/ },
    handler: (name, importer) => (importer ? STAND_INS[name] : null),
  },
};

const { output } = await build({
  input: {
    audit: at('../dist/commands/support/run-audit-command.js'),
    ...Object.fromEntries(LATE.map((name) => [chunkFor(name), name])),
  },
  cwd: at('..'),
  platform: 'node',
  external: [INSTALLED, UNUSED],
  resolve: { mainFields: ['module', 'main'] },
  plugins: [standIns, rewriteLoading(dir, LATE, MOVED)],
  treeshake: { moduleSideEffects: [{ test: /@stryker-mutator[\\/](api|util)[\\/]/, sideEffects: false }] },
  checks: { emptyImportMeta: false },
  output: {
    dir,
    format: 'cjs',
    entryFileNames: '[name].cjs',
    chunkFileNames: '[name].cjs',
    dynamicImportInCjs: false,
    comments: false,
    cleanDir: true,
  },
});
for (const name of VITEST) {
  const single = await build({
    input: at(`../dist/engine/runners/vitest/${name}`),
    cwd: at('..'),
    platform: 'node',
    output: { file: path.join(dir, 'for-vitest', name), codeSplitting: false, comments: false },
  });
  output.push(...single.output);
}
fs.writeFileSync(path.join(dir, 'LICENCES.txt'), licencesOf(output.flatMap(({ moduleIds }) => moduleIds)));
