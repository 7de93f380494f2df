// What a watch prints: the first report whole, and then what each save changed.
import fs from 'node:fs';
import { plural } from '../../domain/collections.js';
import { failuresAmong } from '../../domain/packages.js';
import { SILENT, type Progress } from '../../domain/progress.js';
import type { Report } from '../../domain/report.js';
import { recordTimings, type Timing } from '../../domain/timings.js';
import { duration } from '../pace.js';
import { terminalOptions } from '../print.js';
import { createProgress } from '../progress.js';
import { applyGate, deliver, type PublishFlags, type Ungated } from '../publish.js';
import { renderTerminal, type TerminalOptions } from '../terminal.js';
import { Layout } from '../terminal/layout.js';
import { forLog, printable } from '../text.js';
import { formatTimings, timingStages } from '../timings.js';
import { changeLines, gateLines, standingLines } from './changes.js';

const NAMES_SHOWN = 3;
const CLEAR_LINE = '\r\u001b[K';

export class WatchScreen {
  /** The report that the reader has last been told of. */
  private shown: Report | undefined;
  private started = 0;
  private hasFirstAnswer = false;
  private hasSaidWatching = false;
  /** The saved files that the last heading named, while their audit has printed nothing. */
  private heading: string | undefined;
  private timings: Timing[] | undefined;
  private status: NodeJS.Timeout | undefined;

  constructor(
    private readonly root: string,
    private readonly flags: PublishFlags & { timings?: boolean },
  ) {}

  start(saved: string[]): Progress {
    this.clearStatus();
    [this.started, this.hasFirstAnswer] = [performance.now(), false];
    const layout = this.layout();
    const names = saved.slice(0, NAMES_SHOWN).map((file) => printable(layout.options.pathOf(file)));
    const heading = names.join(', ') + (saved.length > NAMES_SHOWN ? ` and ${saved.length - NAMES_SHOWN} more` : '');
    if (saved.length > 0 && heading !== this.heading) {
      const time = new Date().toTimeString().slice(0, 8);
      this.say(`\n${layout.paint.dim(time)}  ${layout.paint.bold(heading)}`);
    }
    this.heading = heading;
    const shown = this.flags.brief ? SILENT : this.shown ? this.statusLine() : createProgress();
    if (!this.flags.timings) return shown;
    this.timings = recordTimings();
    return timingStages(shown);
  }

  firstAnswer(audited: Ungated, left: number): void {
    const { report } = applyGate(audited, this.flags);
    const layout = this.layout();
    const lines = changeLines(this.shown ?? report, report, layout);
    const news = lines.length > 0 ? 'Found in' : 'No change found in';
    const next = `${news} ${this.elapsed()}. Checking ${plural(left, 'more file')} that the same tests load.`;
    this.say([...lines, ...layout.sentence(next, layout.paint.dim)].join('\n'));
    [this.shown, this.hasFirstAnswer, this.heading] = [report, true, undefined];
  }

  async report(audited: Ungated): Promise<void> {
    this.clearStatus();
    const gated = applyGate(audited, this.flags);
    for (const failure of failuresAmong(gated.report.tdd.packages)) process.stderr.write(forLog(`tdd: ${failure}\n`));
    await deliver(gated, this.flags, (report, options) => this.render(report, options));
    [this.shown, this.heading] = [gated.report, undefined];
    if (this.timings) process.stderr.write(formatTimings(this.timings, performance.now(), this.started));
    if (!this.hasSaidWatching) this.sayWatching(gated.report);
  }

  failure(message: string): void {
    this.clearStatus();
    process.stderr.write(forLog(`tdd: ${message}\n`));
    process.stderr.write(`${this.layout().paint.dim('Still watching. Save a file to try again. Ctrl-C stops.')}\n`);
    this.heading = undefined;
  }

  clearStatus(): void {
    if (this.status) fs.writeSync(process.stderr.fd, CLEAR_LINE);
    clearInterval(this.status);
    this.status = undefined;
  }

  private render(report: Report, options: TerminalOptions): string {
    const layout = new Layout(options);
    if (this.flags.brief && options.failures.length === 0) return standingLines(report, layout).join(' ');
    if (!this.shown)
      return [renderTerminal(report, { ...options, failures: [] }), ...gateLines(report, layout)].join('\n');
    const lines = changeLines(this.shown, report, layout);
    return [
      ...(lines.length > 0 || this.hasFirstAnswer ? lines : ['No finding or gap came or went.']),
      ...standingLines(report, layout),
      layout.paint.dim(`Done in ${this.elapsed()}.`),
    ].join('\n');
  }

  private sayWatching({ tdd: { engine, packages } }: Report): void {
    this.hasSaidWatching = true;
    const advice = packages
      ? " At a workspace's root each save starts the runners anew. For quick answers, watch in one package's folder."
      : engine === 'stryker'
        ? " On Stryker's engine each save repeats the whole audit. For quicker answers, name the files that you work on."
        : '';
    const layout = this.layout();
    process.stderr.write(
      `\n${layout.sentence(`Watching for saves. Ctrl-C stops.${advice}`, layout.paint.dim).join('\n')}\n`,
    );
  }

  /** One line that each stage overwrites, so that only the answers stay on the screen. */
  private statusLine(): Progress {
    if (!process.stderr.isTTY || process.env['TERM'] === 'dumb') return SILENT;
    return {
      stage: async (title, work) => {
        let count = '';
        const draw = (): void =>
          void process.stderr.write(CLEAR_LINE + `${title}${count}`.slice(0, process.stderr.columns - 1));
        this.clearStatus();
        this.status = setInterval(draw, 100).unref();
        draw();
        return work((done, total) => (count = `  ${done}/${total}`)).finally(() => this.clearStatus());
      },
    };
  }

  private say(text: string): void {
    this.clearStatus();
    (this.flags.json ? process.stderr : process.stdout).write(forLog(`${text}\n`));
  }

  private layout(): Layout {
    return new Layout(terminalOptions(this.root, this.flags.verbose));
  }

  private elapsed(): string {
    return duration(performance.now() - this.started);
  }
}
