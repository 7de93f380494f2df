// Not execa: every host imports this file, and loading execa would add 0.15 s of CPU time to each start.
import { spawnSync } from 'node:child_process';

/** Ends a process that leads its own group, and all that it started. */
export function killTree(pid: number): void {
  try {
    if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(pid), '/T', '/F'], { windowsHide: true });
    else process.kill(-pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}
