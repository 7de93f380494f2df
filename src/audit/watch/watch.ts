// Audits once, and again after each save. A save cancels the audit that is under way.
import type { Progress } from '../../domain/progress.js';
import { findRoot } from '../../project/project.js';
import type { Audited } from '../audit.js';
import type { AuditOptions } from '../options.js';
import { SaveWatcher, type Save } from './saves.js';
import { Session } from './session.js';

export interface WatchListener {
  /** `saved` is empty for the first audit. Gives what shows this audit's progress. */
  onStart: (saved: string[]) => Progress;
  /** If this is given, the saved files are judged first. The verdicts of `left` other files may still change. */
  onFirstAnswer?: (audited: Audited, left: number) => void;
  onReport: (audited: Audited) => Promise<void>;
  /** The audit could not run. Watching goes on unless this throws. */
  onFailure: (error: unknown) => void;
}

export interface WatchOptions extends Omit<AuditOptions, 'progress'> {
  /** The files that the listener writes. A change to one is no save. */
  outputs: string[];
  signal: AbortSignal;
}

/** Resolves once `signal` has aborted and the runner is closed. */
export async function watchProject(options: WatchOptions, listener: WatchListener): Promise<void> {
  const root = findRoot(options.cwd);
  const saved = new Set<string>();
  let running: AbortController | undefined;
  let [isDue, hasFailed] = [true, false];
  let broken: { error: unknown } | undefined;
  let wake = (): void => {};
  const interrupt = (): void => {
    running?.abort();
    wake();
  };
  const onSave = ({ touched, changed }: Save): void => {
    // Saving the same text again is no news, unless an audit may have read half of it, or it asks for another try.
    const files = running || hasFailed ? touched : changed;
    if (files.length === 0) return;
    session.backlog.touch(files);
    for (const file of files) saved.add(file);
    isDue = true;
    interrupt();
  };
  const onError = (error: unknown): void => {
    broken = { error };
    interrupt();
  };
  const saves = new SaveWatcher(root, options.outputs, { onSave, onError });
  const session = new Session(root, options, (file) => saves.isOutput(file));

  const auditOnce = async ({ signal }: AbortController): Promise<void> => {
    const isCurrent = (): boolean => {
      if (!signal.aborted) saves.look();
      return !signal.aborted;
    };
    const { onFirstAnswer } = listener;
    try {
      const audited = await session.audit({
        saved: [...saved],
        signal,
        progress: listener.onStart([...saved]),
        onFirstAnswer: onFirstAnswer && ((...answer) => (isCurrent() ? onFirstAnswer(...answer) : undefined)),
      });
      if (!isCurrent()) return;
      [running, hasFailed] = [undefined, false];
      saved.clear();
      await listener.onReport(audited);
    } catch (error) {
      if (!isCurrent()) return;
      hasFailed = true;
      saved.clear();
      listener.onFailure(error);
    }
  };

  options.signal.addEventListener('abort', interrupt);
  try {
    await saves.start();
    while (!options.signal.aborted) {
      if (broken) throw broken.error;
      if (isDue) {
        isDue = false;
        await auditOnce((running = new AbortController()));
        running = undefined;
      } else await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    options.signal.removeEventListener('abort', interrupt);
    await Promise.all([saves.close(), session.close()]);
  }
}
