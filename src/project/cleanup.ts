import { ExitCode } from '../domain/errors.js';

const pending = new Set<() => void>();
let listening = false;

/**
 * Runs `cleanUp` exactly once: when the returned function is called, or when the process is interrupted or exits.
 * Later ones go first, so workers are gone before their snapshot is.
 */
export function registerCleanup(cleanUp: () => void): () => void {
  exitOnInterrupt();
  const once = (): void => {
    if (pending.delete(once)) cleanUp();
  };
  pending.add(once);
  return once;
}

export function exitOnInterrupt(): void {
  if (listening) return;
  listening = true;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(ExitCode.interrupted));
  process.on('exit', () => {
    for (const cleanUp of [...pending].reverse()) {
      try {
        cleanUp();
      } catch {
        // The others must still run, and the next audit clears what this one leaves.
      }
    }
  });
}
