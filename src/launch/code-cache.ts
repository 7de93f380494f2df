// Compiles a script once for each user, and has V8 read the result from then on.
import { isAscii } from 'node:buffer';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import { prune } from './cache-folder.js';
import { setV8Flag } from './optimiser.js';

/** On the first line, so that stack traces give the file's own line numbers. */
const OPENING = '(function (exports, require, module, __filename, __dirname, __launcher) {';
const CHECKSUM_BYTES = 20;

let hasPruned = false;

/** A script that gives the CommonJS `file` as a function. `folder` holds the cache, if there is one. */
export function compile(file: string, folder: string | undefined): vm.Script {
  const bytes = fs.readFileSync(file);
  const code = `${OPENING}${bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8')}\n})`;
  if (!folder) return new vm.Script(code, { filename: file });

  // V8 refuses what was compiled under other flags, and gives traces the path that the code was compiled at.
  const { version, arch, execArgv, env } = process;
  const setting = JSON.stringify([OPENING, file, version, arch, execArgv, env['NODE_OPTIONS']]);
  const entry = path.join(folder, checksumOf(setting, bytes).toString('hex'));
  const cachedData = read(entry);
  const cached = cachedData && new vm.Script(code, { filename: file, cachedData });
  if (cached && !cached.cachedDataRejected) return cached;
  if (!isWritable(folder)) return cached ?? new vm.Script(code, { filename: file });

  const script = compileEveryFunction(code, file);
  write(entry, script.createCachedData());
  return script;
}

/** V8 otherwise compiles a function at its first call, and the cache would serve only runs like the one that wrote it. */
function compileEveryFunction(code: string, filename: string): vm.Script {
  setV8Flag('--no-lazy');
  try {
    return new vm.Script(code, { filename });
  } finally {
    setV8Flag('--lazy');
  }
}

/** V8 does not notice damage, and may crash on it. */
function read(entry: string): Buffer | undefined {
  try {
    const stored = fs.readFileSync(entry);
    const data = stored.subarray(CHECKSUM_BYTES);
    return checksumOf(data).equals(stored.subarray(0, CHECKSUM_BYTES)) ? data : undefined;
  } catch {
    return undefined;
  }
}

/** By way of another name, so that an audit that starts meanwhile reads all of it or nothing. */
function write(entry: string, data: Buffer): void {
  const draft = `${entry}.${process.pid}`;
  try {
    if (!hasPruned) prune(path.dirname(entry));
    hasPruned = true;
    fs.writeFileSync(draft, Buffer.concat([checksumOf(data), data]), { mode: 0o600 });
    fs.renameSync(draft, entry);
  } catch {
    // The next start tries again, and pruning clears the draft.
  }
}

function isWritable(folder: string): boolean {
  try {
    fs.accessSync(folder, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function checksumOf(...parts: (string | Buffer)[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest();
}
