import fs from 'node:fs';
import path from 'node:path';
import type { Config } from './config-schema.js';
import type { Project } from './project.js';
import { readJson } from './text.js';

export type { Config };

export const CONFIG_FILE = 'tdd.config.json';

/** Reads tdd.config.json, or else the `tdd` key of package.json. The validator is only loaded if there is either. */
export async function readConfig({ root, manifest }: Pick<Project, 'root' | 'manifest'>): Promise<Config> {
  const hasFile = fs.existsSync(path.join(root, CONFIG_FILE));
  if (!hasFile && manifest['tdd'] === undefined) return {};
  const { parseConfig } = await import('./config-schema.js');
  return hasFile
    ? parseConfig(readJson(path.join(root, CONFIG_FILE)), CONFIG_FILE)
    : parseConfig(manifest['tdd'], '"tdd" in package.json');
}
