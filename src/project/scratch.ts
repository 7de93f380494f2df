import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { registerCleanup } from './cleanup.js';
import { digest } from '../domain/collections.js';
import { CannotRunError, codeOf, messageOf } from '../domain/errors.js';
import { makeFolder } from './disk.js';

export interface Scratch {
  folder: string;
  dispose: () => void;
}

const OWNER_FILE = 'owner.pid';
const TIME_TO_CLAIM_MS = 60_000;
/** In bytes, on macOS. Linux allows four more. */
const LONGEST_SOCKET_PATH = 103;

/**
 * Takes a temporary folder, and clears those whose owner has died. A project gets the same path each time
 * unless it is in use, because Jest keys its transform cache by path.
 */
export function claimScratch(projectRoot: string, parent = os.tmpdir()): Scratch {
  const home = makeHome(parent);
  for (const name of fs.readdirSync(home)) {
    if (isAbandoned(path.join(home, name))) remove(path.join(home, name));
  }
  for (let slot = 0; ; slot++) {
    const folder = path.join(home, `${digest(projectRoot, 8)}-${slot}`);
    try {
      fs.mkdirSync(folder);
    } catch (error) {
      if (codeOf(error) === 'EEXIST') continue;
      throw error;
    }
    const dispose = registerCleanup(() => remove(folder));
    fs.writeFileSync(path.join(folder, OWNER_FILE), String(process.pid));
    return { folder, dispose };
  }
}

/** A path for a socket, in `folder` if it fits. One that is too long is cut short, and audits would then share it. */
export function socketPathFor(folder: string): string {
  const fits = Buffer.byteLength(path.join(folder, 'socket')) <= LONGEST_SOCKET_PATH;
  return path.join(fits ? folder : claimScratch(folder, '/tmp').folder, 'socket');
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function makeHome(parent: string): string {
  try {
    const home = path.join(fs.realpathSync(parent), `tdd-audit-${process.getuid?.() ?? 'user'}`);
    makeFolder(home, 0o700);
    return home;
  } catch (error) {
    const reason = messageOf(error).split(',')[0];
    throw new CannotRunError(
      `Cannot make a snapshot in ${parent} (${reason}). Point TMPDIR at a folder that can be written.`,
    );
  }
}

function isAbandoned(folder: string): boolean {
  try {
    const owner = Number(fs.readFileSync(path.join(folder, OWNER_FILE), 'utf8'));
    if (owner > 0) return !isRunning(owner);
  } catch {
    // Its owner may be between making the folder and writing its process id there.
  }
  const made = fs.statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
  return Date.now() - made > TIME_TO_CLAIM_MS;
}

/** Moves the folder aside first, so that its path can be claimed again at once. */
function remove(folder: string): void {
  const aside = `${folder}.${process.pid}`;
  try {
    fs.renameSync(folder, aside);
    removeTree(aside);
  } catch {
    // Another audit was quicker, or a dying worker still holds a file. The next sweep gets it.
  }
}

/** `rmSync` looks at each entry twice, and most entries are links to packages. */
function removeTree(folder: string): void {
  try {
    if (!fs.lstatSync(folder).isDirectory()) return fs.unlinkSync(folder);
    for (const entry of fs.readdirSync(folder, { withFileTypes: true }))
      (entry.isDirectory() ? removeTree : fs.unlinkSync)(folder + path.sep + entry.name);
    fs.rmdirSync(folder);
  } catch {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
