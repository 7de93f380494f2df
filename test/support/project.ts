import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { afterAll } from 'vitest';

export const REPO = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = path.join(REPO, 'bin/run.js');

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tdd-test-')));
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

/** One for all tests, or each would compile the CLI anew. */
const XDG_CACHE_HOME = path.join(REPO, 'node_modules/.cache');

export const scratchFolder = () => fs.mkdtempSync(path.join(scratch, 'case-'));

const COMPILER_OPTIONS = { target: 'es2022', strict: true, skipLibCheck: true, noEmit: true };

export const VITEST = {
  'package.json': JSON.stringify({ type: 'module', scripts: { test: 'vitest run' } }),
  'tsconfig.json': JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, module: 'nodenext', types: ['node'] } }),
};

export const JEST = {
  'package.json': JSON.stringify({ scripts: { test: 'jest' }, jest: { preset: 'ts-jest' } }),
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      ...COMPILER_OPTIONS,
      module: 'commonjs',
      esModuleInterop: true,
      isolatedModules: true,
      types: ['node', 'jest'],
    },
  }),
};

/** A real project in a temporary folder, on this repository's Vitest, Jest and TypeScript. */
export function projectWith(files: Record<string, string>, ...copiesOf: string[]) {
  const root = path.join(scratchFolder(), 'project');
  const write = (file: string, text: string) => {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), text);
  };
  const run = (command: string, args: string[], env: Record<string, string> = {}) =>
    execa(command, args, {
      cwd: root,
      reject: false,
      all: true,
      extendEnv: false,
      env: { PATH: process.env.PATH, HOME: scratch, XDG_CACHE_HOME, TMPDIR: process.env.TMPDIR, NO_COLOR: '1', ...env },
    });

  fs.mkdirSync(root);
  for (const copyOf of copiesOf) {
    const filter = (file: string) => path.basename(file) !== 'node_modules';
    fs.cpSync(path.join(REPO, copyOf), root, { recursive: true, filter });
  }
  for (const [file, text] of Object.entries(files)) write(file, text);
  fs.symlinkSync(path.join(REPO, 'node_modules'), path.join(root, 'node_modules'), 'junction');

  return {
    root,
    write,
    run,
    read: (file: string) => fs.readFileSync(path.join(root, file), 'utf8'),
    has: (file: string) => fs.existsSync(path.join(root, file)),
    tdd: (...args: string[]) => run(process.execPath, [CLI, ...args]),
    tool: (name: string, ...args: string[]) => run(path.join(REPO, 'node_modules/.bin', name), args),
  };
}

export type TestProject = ReturnType<typeof projectWith>;

/** A fixture that is named after an example holds only what the tests add to it. */
export function fixture(name: string, files: Record<string, string> = {}) {
  const example = [`examples/${name}`].filter((folder) => fs.existsSync(path.join(REPO, folder)));
  return projectWith(files, ...example, `test/fixtures/${name}`);
}
