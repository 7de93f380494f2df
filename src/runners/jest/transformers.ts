import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { digest } from '../../collections.js';
import type { ProjectConfig } from './internals.js';

interface Transformer {
  createTransformer(options: unknown): Transformer;
  getCacheKey(text: string, file: string, options: { supportsStaticESM?: boolean }): string;
  process(...args: unknown[]): unknown;
}

const require = createRequire(import.meta.url);
const { existsSync, readFileSync, renameSync, writeFileSync } = fs;

/**
 * ts-jest loads the compiler and reads the whole program just to say under which key a file is cached, which takes
 * seconds in each new worker. Within one audit the answers cannot change, so the workers share them.
 */
export function withSharedCacheKeys(
  config: ProjectConfig,
  control: string,
  project: number,
): ProjectConfig['transform'] {
  const shim = path.join(control, `tdd-transformer-${process.pid}.cjs`);
  writeFileSync(shim, 'module.exports = { createTransformer: (options) => globalThis.__tddTransformer(options) };');
  Object.assign(globalThis, { __tddTransformer: createTransformer });
  return config.transform.map(([pattern, transformer, options], index) =>
    /[\\/]ts-jest[\\/]/.test(transformer)
      ? [pattern, shim, { transformer, options, keys: path.join(control, `key-${project}-${index}-`) }]
      : [pattern, transformer, options],
  );
}

function createTransformer({
  transformer,
  options,
  keys,
}: {
  transformer: string;
  options: unknown;
  keys: string;
}): Omit<Transformer, 'createTransformer'> {
  let loaded: Transformer | undefined;
  const real = (): Transformer => {
    const exported = require(transformer) as Transformer & { default?: Transformer };
    return (loaded ??= (exported.default ?? exported).createTransformer(options));
  };
  return {
    process: (...args) => real().process(...args),
    getCacheKey(text, file, transformOptions) {
      const note = keys + digest(JSON.stringify([file, text, transformOptions.supportsStaticESM]));
      if (existsSync(note)) return readFileSync(note, 'utf8');
      const key = real().getCacheKey(text, file, transformOptions);
      writeFileSync(`${note}.${process.pid}`, key);
      renameSync(`${note}.${process.pid}`, note);
      return key;
    },
  };
}
