// Installs the packed CLI beside each supported runner, TypeScript and Node, and checks what it says of a tiny project.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { CELLS } from './matrix/cells.js';
import { check } from './matrix/check.js';
import { install, pack } from './matrix/install.js';

const { values, positionals: names } = parseArgs({
  allowPositionals: true,
  options: { quick: { type: 'boolean' }, keep: { type: 'boolean' }, tarball: { type: 'string' } },
});
const known = CELLS.map(({ name }) => name);
const unknown = names.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no cell "${unknown}". Choose from: ${known.join(', ')}.`);
  process.exit(2);
}

const cells = CELLS.filter(({ name, isQuick }) => (names.length > 0 ? names.includes(name) : isQuick || !values.quick));
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tdd-matrix-')));
try {
  const repository = fileURLToPath(new URL('..', import.meta.url));
  const tarball = values.tarball ? path.resolve(values.tarball) : await pack(repository, scratch);
  if (values.quick) await Promise.all(cells.map((cell) => runCell(cell, tarball)));
  else for (const cell of cells) await runCell(cell, tarball);
} finally {
  if (values.keep) console.log(`The projects are in ${scratch}`);
  else fs.rmSync(scratch, { recursive: true, force: true });
}

async function runCell(cell, tarball) {
  const started = performance.now();
  const error = await install(cell, tarball, scratch)
    .then(check)
    .catch((thrown) => thrown);
  const seconds = Math.round((performance.now() - started) / 1000);
  console.log(`${error ? 'FAIL' : 'ok  '} ${cell.name} (node@${cell.node} ${cell.packages.join(' ')}) ${seconds} s`);
  if (!error) return;
  console.log(error.message);
  process.exitCode = 1;
}
