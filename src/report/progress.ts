import fs from 'node:fs';
import type { Progress } from '../domain/progress.js';
import { registerCleanup } from '../project/cleanup.js';
import { duration, Pace } from './pace.js';

const PLAIN_LINE_EVERY_MS = 30_000;

export function createProgress(): Progress {
  return process.stderr.isTTY && process.env['TERM'] !== 'dumb' ? { stage: animatedStage } : { stage: plainStage };
}

const plainStage: Progress['stage'] = async (title, work) => {
  const pace = new Pace();
  process.stderr.write(`${title}\n`);
  // The clock prints, not the steps: a stage is at its slowest just when no step ends.
  const clock = setInterval(() => {
    process.stderr.write(`  ${duration(pace.elapsedMs)}: ${pace.describe() || 'still at work'}\n`);
  }, PLAIN_LINE_EVERY_MS).unref();
  try {
    return await work((done, total) => pace.note(done, total));
  } finally {
    clearInterval(clock);
  }
};

const animatedStage: Progress['stage'] = async (title, work) => {
  const { Listr, ListrLogger, ProcessOutput } = await import('listr2');
  const pace = new Pace();
  let show: (text: string) => void = () => {};
  let count = '';
  const working = work((done, total) => {
    count = `  ${done}/${total}`;
    pace.note(done, total);
    show(`${title}  ${pace.describe()}`);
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
          show(`${title}${count}  ${duration(pace.elapsedMs)}`);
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
