import fs from 'node:fs';
import { ancestorsOf } from './paths.js';

const NEARLY_NOTHING = 256 * 1024;

/** A recursive `mkdir` reports a read-only parent as a missing one. This throws the true reason. */
export function makeFolder(folder: string, mode?: number): void {
  try {
    fs.mkdirSync(folder, { recursive: true, mode });
  } catch (error) {
    const parent = ancestorsOf(folder).find((ancestor) => fs.existsSync(ancestor));
    if (parent && fs.statSync(parent).isDirectory()) fs.accessSync(parent, fs.constants.W_OK);
    throw error;
  }
}

/** On a full disk runners and tests fail in many ways, and few of them say why. */
export function fullDiskError(folder: string): Error | undefined {
  const { blocks, bavail, bsize } = fs.statfsSync(folder);
  const isFull = blocks > 0 && bavail * bsize < NEARLY_NOTHING;
  return isFull ? Object.assign(new Error(`There is no space left in ${folder}.`), { code: 'ENOSPC' }) : undefined;
}
