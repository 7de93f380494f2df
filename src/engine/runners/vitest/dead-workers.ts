import type { ChildProcess, Serializable } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';

/**
 * Workers are killed as a matter of course. Vitest 3's pool then asks the dead worker to tear down, and the failed
 * message would end the host. Given a callback, Node reports such a failure there instead.
 */
export function tolerateDeadWorkers(): void {
  subscribe('child_process', (event) => {
    const child = (event as { process: ChildProcess }).process;
    child.once('spawn', () => {
      if (!child.connected || !child.spawnargs.some((arg) => /[\\/]tinypool[\\/]/.test(arg))) return;
      const send = child.send.bind(child);
      child.send = (message: Serializable) => send(message, () => {});
    });
  });
}
