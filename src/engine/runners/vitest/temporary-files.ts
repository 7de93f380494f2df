import { syncBuiltinESMExports } from 'node:module';
import os from 'node:os';

/**
 * Vitest hands compiled modules to its workers through a temporary folder, and removes that only when it is closed,
 * which the host never is. So Vitest alone is told of a folder that goes with the snapshot.
 */
export function keepTemporaryFilesIn(folder: string): void {
  const { tmpdir } = os;
  os.tmpdir = (): string => {
    const [, , caller = ''] = new Error().stack?.split('\n') ?? [];
    return /[\\/]vitest[\\/]dist[\\/]/.test(caller) ? folder : tmpdir();
  };
  syncBuiltinESMExports();
}
