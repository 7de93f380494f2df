// A snapshot has links to the real files. What a build writes must never go through one.
import fs from 'node:fs';
import path from 'node:path';
import { ancestorsOf, isInside } from '../../project/paths.js';
import type { Snapshot } from '../../project/snapshot.js';

/** Whether a write to `target`, which need not exist, stays in the snapshot. */
export function staysInside({ places }: Snapshot, target: string): boolean {
  const existing = ancestorsOf(target).find((candidate) => fs.existsSync(candidate)) ?? target;
  return isInside(fs.realpathSync(places.prefix), fs.realpathSync(existing));
}

/** Turns each link on the way to `folder` that leads out of the snapshot into a folder of the snapshot's own. */
export function takeOver(snapshot: Snapshot, folder: string): void {
  if (staysInside(snapshot, folder)) return;
  const way = ancestorsOf(folder).filter((step) => isInside(snapshot.places.prefix, step));
  for (const step of way.reverse()) {
    if (staysInside(snapshot, step)) continue;
    const real = fs.realpathSync(step);
    fs.unlinkSync(step);
    fs.mkdirSync(step);
    for (const entry of fs.readdirSync(real, { withFileTypes: true })) {
      const [from, to] = [path.join(real, entry.name), path.join(step, entry.name)];
      if (step === folder || entry.isFile()) fs.cpSync(from, to, { recursive: true, dereference: true });
      else fs.symlinkSync(from, to, 'junction');
    }
  }
}
