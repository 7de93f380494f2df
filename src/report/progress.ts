import fs from 'node:fs';
import type { Progress } from '../domain/progress.js';
import { registerCleanup } from '../project/cleanup.js';

const PLAIN_LINE_EVERY_MS = 30_000;

export function createProgress(): Progress {
  return process.stderr.isTTY && process.env['TERM'] !== 'dumb' ? { stage: animatedStage } : { stage: plainStage };
}

const plainStage: Progress['stage'] = (title, work) => {
  const started = Date.now();
  let lastLine = started;
  process.stderr.write(`${title}\n`);
  return work((done, total) => {
    if (Date.now() - lastLine < PLAIN_LINE_EVERY_MS) return;
    lastLine = Date.now();
    process.stderr.write(`  ${describeProgress(done, total, lastLine - started)}\n`);
  });
};

const animatedStage: Progress['stage'] = async (title, work) => {
  const { Listr, ListrLogger, ProcessOutput } = await import('listr2');
  const started = Date.now();
  let show: (text: string) => void = () => {};
  let count = '';
  const working = work((done, total) => {
    count = `  ${done}/${total}`;
    show(`${title}  ${describeProgress(done, total, Date.now() - started)}`);
  });
  // The caller reports the error, in its own words.
  const ended = working.then(
    () => true,
    () => false,
  );
  const logger = new ListrLogger({
    useIcons: false,
    processOutput: new ProcessOutput(process.stderr, process.stderr, { leaveEmptyLine: false }),
  });
  const list = new Listr(
    [
      {
        title,
        task: async (_, task) => {
          show = (text) => (task.title = text);
          if (!(await ended)) return task.skip();
          show(`${title}${count}  ${duration(Date.now() - started)}`);
        },
      },
    ],
    { registerSignalListeners: false, forceTTY: true, rendererOptions: { logger } },
  );
  // listr2 hides the cursor, and an interrupt would leave it hidden.
  const showCursor = registerCleanup(() => fs.writeSync(process.stderr.fd, '\u001b[?25h'));
  await list.run();
  showCursor();
  return working;
};

export function describeProgress(done: number, total: number, elapsedMs: number): string {
  const canEstimate = done > 0 && done < total && elapsedMs > 1000;
  return `${done}/${total}${canEstimate ? `, about ${duration((elapsedMs / done) * (total - done))} left` : ''}`;
}

function duration(ms: number): string {
  if (ms < 10_000) return `${(ms / 1000).toFixed(1)} s`;
  return ms < 120_000 ? `${Math.round(ms / 1000)} s` : `${Math.round(ms / 60_000)} min`;
}
