// Where compiled code is kept. V8 runs what it finds there unchecked, so only the user may be able to write to it.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const WRITABLE_BY_OTHERS = 0o022;
const KEPT_MS = 30 * 24 * 3_600_000;
/** One version of tdd takes about 20 MB. */
const MOST_BYTES = 200 * 2 ** 20;

/** The user's folder for compiled code, or nothing where none can be made or trusted. */
export function openCacheFolder(env = process.env): string | undefined {
  if (env['NODE_DISABLE_COMPILE_CACHE']) return undefined;
  try {
    const home = env['XDG_CACHE_HOME'] || env['LOCALAPPDATA'] || path.join(os.homedir(), '.cache');
    if (!path.isAbsolute(home)) return undefined;
    const folder = path.join(home, 'tdd', 'code');
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    const { uid, mode } = fs.lstatSync(folder);
    const isPrivate = !process.getuid || (uid === process.getuid() && (mode & WRITABLE_BY_OTHERS) === 0);
    return isPrivate ? folder : undefined;
  } catch {
    return undefined;
  }
}

/** Removes what earlier versions of tdd and Node have left. A file that is still needed is made again. */
export function prune(folder: string, room = MOST_BYTES): void {
  const files = fs.readdirSync(folder).flatMap((name) => {
    const stats = fs.statSync(path.join(folder, name), { throwIfNoEntry: false });
    return stats ? { name, size: stats.size, age: Date.now() - stats.mtimeMs } : [];
  });
  for (const { name, size, age } of files.sort((a, b) => a.age - b.age)) {
    room -= size;
    if (room < 0 || age > KEPT_MS) fs.rmSync(path.join(folder, name), { force: true });
  }
}
