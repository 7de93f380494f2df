import type { AuditOptions } from '../../audit/options.js';
import { ExitCode, InputError } from '../../domain/errors.js';
import { findRoot } from '../../project/project.js';
import { documentsIn, filesFor, STDOUT } from '../../report/destinations.js';
import type { PublishFlags } from '../../report/publish.js';
import { describeFailure } from './base-command.js';

type WatchFlags = Omit<AuditOptions, 'progress'> & PublishFlags & { timings?: boolean };

const BY_PATHS = 'To watch less, name the files or folders.';
const IN_A_PLAIN_AUDIT = 'Run it in another terminal, without --watch.';

/** The flags that a watch cannot serve, each with the reason and the way out. */
const REFUSED: Partial<Record<keyof WatchFlags, string>> = {
  staged: `it audits the files as you save them, not the index. ${BY_PATHS}`,
  since: `it keeps a report of whole files. ${BY_PATHS}`,
  shard: `it keeps a report of whole files. ${BY_PATHS}`,
  budget: `it has no end, and a save cancels the audit under way. ${BY_PATHS}`,
  fix: `it would rewrite tests while you edit them. ${IN_A_PLAIN_AUDIT}`,
  'update-baseline': `it would accept each new finding as it came. ${IN_A_PLAIN_AUDIT}`,
};

export async function watchUntilInterrupted(flags: WatchFlags): Promise<void> {
  checkFlags(flags);
  const root = findRoot(flags.cwd);
  const outputs = filesFor(documentsIn(flags.reporter ?? []), flags.out, root).map(([, file]) => file);
  const signal = stopOnInterrupt();
  const [{ watchProject }, { WatchScreen }] = await Promise.all([
    import('../../audit/watch/watch.js'),
    import('../../report/watch/screen.js'),
  ]);
  const screen = new WatchScreen(root, flags);
  let isFirst = true;
  await watchProject(
    { ...flags, outputs, signal },
    {
      onStart: (saved) => screen.start(saved),
      // Under --json a save gets one report, in which every verdict is current.
      onFirstAnswer: flags.json || flags.brief ? undefined : (audited, left) => screen.firstAnswer(audited, left),
      onReport: (audited) => screen.report(audited).then(() => void (isFirst = false)),
      onFailure(error) {
        // No save mends a slip on the command line.
        if (isFirst && error instanceof InputError) throw error;
        isFirst = false;
        screen.failure(describeFailure(error as Error));
      },
    },
  );
  process.exit(ExitCode.interrupted);
}

function checkFlags(flags: WatchFlags): void {
  for (const [flag, reason] of Object.entries(REFUSED))
    if (flags[flag as keyof WatchFlags]) throw new InputError(`--watch does not go with --${flag}: ${reason}`);
  if (flags.out === STDOUT)
    throw new InputError('--watch does not go with --out -. Use --json for one report a line, or name a file.');
}

/** An interrupt is how a watch ends, so the project's global teardown gets to run. A second one does not wait for it. */
function stopOnInterrupt(): AbortSignal {
  const stop = new AbortController();
  let firstAt = 0;
  const onInterrupt = (): void => {
    // Under `npm run` one Ctrl-C arrives twice: from the terminal, and from npm.
    if (stop.signal.aborted && performance.now() - firstAt > 200) process.exit(ExitCode.interrupted);
    firstAt ||= performance.now();
    stop.abort();
    setTimeout(() => process.stderr.write('\nClosing the runner. Ctrl-C again does not wait for it.\n'), 1500).unref();
  };
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, onInterrupt);
  // Whoever read the reports has gone.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => stop.abort());
  return stop.signal;
}
