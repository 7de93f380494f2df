// Has the runner's host load its packages while this process still works out what a change touches.
import type { Invocation } from '../project/project.js';
import { reserveSnapshot, type Reservation } from '../project/snapshot.js';
import { adapterOf } from './runners/adapters.js';
import { locateRunner } from './runners/choose-runner.js';
import { Host, type HostWishes } from './runners/host.js';

/** A host that waits in a snapshot which is still empty. It has read no config, and run none of the project's code. */
export interface HeadStart {
  reservation: Reservation;
  host: Host;
}

/** Any other flag of Node's may name a file, which would not be there yet. */
const NEEDS_NO_FILE = /^(--(experimental-vm-modules|expose-gc|max.old.space.size=\d+|no-[\w-]+))?$/;

/** By the project's real root. */
const waiting = new Map<string, HeadStart>();

/** Returns what ends the host, unless workers have taken it by then. */
export function startAhead(root: string, invocation: Invocation | undefined, wishes: HostWishes): () => void {
  if (!invocation || !canStartAhead(invocation) || waiting.has(root)) return () => {};
  let reservation: Reservation | undefined;
  try {
    const runner = locateRunner(root, invocation);
    reservation = reserveSnapshot(root);
    const started = { reservation, host: new Host(runner, reservation, wishes, root) };
    waiting.set(root, started);
    return () => {
      if (waiting.get(root) !== started) return;
      waiting.delete(root);
      started.host.abort();
      started.reservation.dispose();
    };
  } catch {
    // If the audit turns out to need the runner, it meets the same fault and reports it.
    reservation?.dispose();
    return () => {};
  }
}

export function takeHeadStart(root: string): HeadStart | undefined {
  const started = waiting.get(root);
  waiting.delete(root);
  return started;
}

function canStartAhead(invocation: Invocation): boolean {
  const { cwd, envLoaders = [], nodeArgs, env } = invocation;
  const flags = [...nodeArgs, ...(env['NODE_OPTIONS'] ?? process.env['NODE_OPTIONS'] ?? '').split(' ')];
  const needsFiles = Boolean(cwd) || envLoaders.length > 0 || !flags.every((flag) => NEEDS_NO_FILE.test(flag));
  return adapterOf(invocation).startsAhead === true && !needsFiles;
}
