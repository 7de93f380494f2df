const pending = new Set<() => void>();

/**
 * Runs `cleanUp` exactly once: when the returned function is called, or when the process exits.
 * Later ones go first, so workers are gone before their snapshot is.
 */
export function registerCleanup(cleanUp: () => void): () => void {
  const once = (): void => {
    if (!pending.delete(once)) return;
    if (pending.size === 0) process.off('exit', runPending);
    cleanUp();
  };
  if (pending.size === 0) process.on('exit', runPending);
  pending.add(once);
  return once;
}

function runPending(): void {
  for (const cleanUp of [...pending].reverse()) {
    try {
      cleanUp();
    } catch {
      // The others must still run, and the next audit clears what this one leaves.
    }
  }
}
