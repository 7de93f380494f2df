import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError, messageOf } from '../domain/errors.js';
import { readJson } from './text.js';

export interface StrykerConfig {
  mutate?: string[];
  mutator?: { excludedMutations?: string[] };
  testRunner?: string;
  [option: string]: unknown;
}

const NAMES = ['', '.'].flatMap((prefix) =>
  ['conf', 'config'].flatMap((kind) =>
    ['json', 'js', 'mjs', 'cjs'].map((ending) => `${prefix}stryker.${kind}.${ending}`),
  ),
);

export async function readStrykerConfig(root: string): Promise<StrykerConfig> {
  const name = NAMES.find((candidate) => fs.existsSync(path.join(root, candidate)));
  if (!name) return {};
  const file = path.join(root, name);
  const config = name.endsWith('.json') ? readJson(file) : await importConfig(file);
  if (typeof config !== 'object' || config === null)
    throw new InputError(`${name} must give an object of Stryker's options.`);
  const { mutate } = config as StrykerConfig;
  if (mutate !== undefined && !(Array.isArray(mutate) && mutate.every((pattern) => typeof pattern === 'string'))) {
    throw new InputError(`"mutate" in ${name} must be a list of glob patterns.`);
  }
  return config as StrykerConfig;
}

async function importConfig(file: string): Promise<unknown> {
  try {
    return ((await import(pathToFileURL(file).href)) as { default?: unknown }).default;
  } catch (error) {
    throw new InputError(`${path.basename(file)} cannot be loaded: ${messageOf(error)}`);
  }
}
