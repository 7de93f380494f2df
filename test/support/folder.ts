import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';
import type { Project } from '../../src/project/project.js';

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tdd-unit-')));
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

// Node's and the runners' real types take a second to read, and these a few milliseconds.
const BARE = {
  'package.json': '{ "type": "module" }',
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, target: 'es2022', lib: ['es2018'], module: 'esnext', moduleResolution: 'bundler' },
  }),
  'node_modules/@types/node/index.d.ts': `declare const process: { env: Record<string, string | undefined> };
    declare function fetch(url: string): Promise<void>;
    declare function setTimeout(run: () => void): void;
    declare const require: (name: string) => any;
    declare module 'node:os' { export function hostname(): string; export function homedir(): string }
    declare module 'node:fs' {
      export const promises: { readFile(file: string, as: string): Promise<string> };
      export function statSync(file: string): { size: number };
      export function readdirSync(folder: string): string[];
      export function realpathSync(file: string): string;
      export function rmSync(file: string): void;
    }`,
};

/** A project on disk that can be read but not run. */
export function folderWith(own: Record<string, string>, runner: 'vitest' | 'jest' = 'vitest'): Project {
  const root = fs.mkdtempSync(path.join(scratch, 'project-'));
  const files = { ...BARE, ...own };
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), text);
  }
  return {
    root,
    manifest: JSON.parse(files['package.json']),
    runner: { name: runner, args: [], nodeArgs: [], env: {} },
    files: Object.keys(files)
      .filter((file) => !file.includes('node_modules/'))
      .sort(),
  };
}
