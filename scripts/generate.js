// Writes the files that are derived from the source. With --check, fails when one is stale instead.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Plugin } from '@oclif/core';
import { z } from 'zod';
import { configSchema } from '../dist/project/config-schema.js';

const root = fileURLToPath(new URL('..', import.meta.url));

async function oclifManifest() {
  const plugin = new Plugin({ root, ignoreManifest: true, errorOnManifestCreate: true, respectNoCacheDefault: true });
  await plugin.load();
  const commands = Object.entries(plugin.manifest.commands).sort(([a], [b]) => (a < b ? -1 : 1));
  return { ...plugin.manifest, commands: Object.fromEntries(commands) };
}

const generated = {
  'oclif.manifest.json': await oclifManifest(),
  'tdd.schema.json': z.toJSONSchema(configSchema, { target: 'draft-7' }),
};

for (const [name, content] of Object.entries(generated)) {
  const file = new URL(`../${name}`, import.meta.url);
  const text = `${JSON.stringify(content, null, 2)}\n`;
  if (!process.argv.includes('--check')) {
    fs.writeFileSync(file, text);
  } else if (!fs.existsSync(file) || fs.readFileSync(file, 'utf8') !== text) {
    console.error(`${name} is stale. Run: npm run build && npm run generate`);
    process.exitCode = 1;
  }
}
