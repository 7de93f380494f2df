import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { execa } from 'execa';
import type * as Prettier from 'prettier';
import { findPackage } from '../project/packages.js';
import { lookOf } from './look.js';

const BIOME_LINE_WIDTH = 80;

export type Formatter = (file: string, code: string) => Promise<string>;

/** Formats with the project's Biome, or its Prettier and its config. Without a config, it goes by the look of `sample`. */
export function formatterFor(root: string, sample: string): Formatter {
  const require = createRequire(import.meta.url);
  const ours = (): typeof Prettier => require('prettier') as typeof Prettier;
  let sampled: Prettier.Options | undefined;
  const look = (): Prettier.Options =>
    (sampled ??= { ...lookOf(sample), ...(hasBiome(root) && { printWidth: BIOME_LINE_WIDTH }) });
  return async (file, code) => {
    const filepath = path.join(root, file);
    try {
      const biome = hasBiome(root) ? findPackage(root, '@biomejs/biome') : undefined;
      if (biome) {
        const args = [path.join(biome, 'bin/biome'), 'format', `--stdin-file-path=${file}`];
        return (await execa(process.execPath, args, { cwd: root, input: code, stripFinalNewline: false })).stdout;
      }
      const folder = findPackage(root, 'prettier');
      const prettier = folder ? (require(folder) as typeof Prettier) : ours();
      const config = await prettier.resolveConfig(filepath, { editorconfig: true });
      const isConfigured = (await prettier.resolveConfigFile(filepath)) !== null;
      const options = { ...(!isConfigured && look()), ...config, filepath };
      // An object that the first pass breaks stays broken, which changes how a second pass lays out the calls around it.
      return await prettier.format(await prettier.format(code, options), options);
    } catch {
      // The config names a plugin that is not installed, or the project's formatter is too old for the syntax.
      return ours().format(code, { ...look(), filepath });
    }
  };
}

/** Formats statements as they would be `depth` blocks deep. */
export async function formatNested(
  format: (code: string) => Promise<string>,
  code: string,
  depth: number,
): Promise<string> {
  const formatted = (await format(`${'{\n'.repeat(depth)}${code}\n${'}\n'.repeat(depth)}`)).trimEnd().split('\n');
  return formatted
    .slice(depth, formatted.length - depth)
    .join('\n')
    .trimEnd();
}

function hasBiome(root: string): boolean {
  return ['biome.json', 'biome.jsonc'].some((name) => fs.existsSync(path.join(root, name)));
}
