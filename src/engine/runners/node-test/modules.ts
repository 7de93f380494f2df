// Loads modules of the project from inside a test process.
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { importFrom, Module } from '../plain-node/internals.js';
import type { Launch } from './launch.js';

/** Does what `--require` and `--import` would have done. Both resolve from the working folder. */
export async function loadPreloads({ required, imported }: Launch): Promise<void> {
  const filename = path.join(process.cwd(), 'preload.js');
  for (const specifier of required) createRequire(filename)(specifier);
  for (const specifier of imported) await importFrom(filename, specifier);
}

/** The exports of a file, past any `mock.module` of it. */
export async function loadReal(file: string): Promise<unknown> {
  const url = pathToFileURL(file).href;
  const isMocked = import.meta.resolve(url).includes('node-test-mock');
  // A mock is kept by its URL, so another query leads past it.
  const exports: unknown = await import(isMocked ? `${url}?real` : url);
  const loaded = createRequire(file).cache[file];
  if (!loaded) return exports;
  return isMocked ? requireAnew(file) : (loaded.exports as unknown);
}

function requireAnew(file: string): unknown {
  const module = new Module(file);
  module.load(file);
  return module.exports;
}
