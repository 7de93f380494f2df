import fs from 'node:fs';
import path from 'node:path';
import { PORTS, service, tax, tests } from './service.js';

const COMPILER_OPTIONS = { target: 'es2022', strict: true, skipLibCheck: true, isolatedModules: true };

const SETUPS = {
  vitest: {
    manifest: { type: 'module', scripts: { test: 'vitest run' } },
    options: { module: 'esnext', moduleResolution: 'bundler', types: ['node'] },
  },
  jest: {
    manifest: { scripts: { test: 'jest' }, jest: { preset: 'ts-jest' } },
    options: { module: 'commonjs', esModuleInterop: true, types: ['node', 'jest'] },
  },
};

export const RUNNERS = Object.keys(SETUPS);

/** Writes a project of `modules` services into `root`. Both tools take the files to mutate from its Stryker config. */
export function generateProject(root, { runner, modules, packages }) {
  const { manifest, options } = SETUPS[runner];
  const files = {
    'package.json': JSON.stringify(manifest),
    'tsconfig.json': JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, ...options } }),
    'stryker.config.json': JSON.stringify({
      testRunner: runner,
      mutate: ['src/**/*.ts'],
      coverageAnalysis: 'perTest',
      reporters: ['json'],
    }),
    'src/ports.ts': PORTS,
  };
  for (let n = 1; n <= modules; n++) {
    files[`src/orders${n}/tax.ts`] = tax(n);
    files[`src/orders${n}/service.ts`] = service(n);
    files[`test/orders${n}.test.ts`] = tests(n, runner);
  }
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), text);
  }
  // Linked one by one, so that node_modules/.cache is the project's own and starts empty.
  fs.mkdirSync(path.join(root, 'node_modules'));
  for (const name of fs.readdirSync(packages).filter((name) => name === '.bin' || !name.startsWith('.')))
    fs.symlinkSync(path.join(packages, name), path.join(root, 'node_modules', name));
  return root;
}
