import { Args, Errors, Flags } from '@oclif/core';
import { BaseCommand } from './support/base-command.js';
import type { Audited } from '../audit/audit.js';
import type { AuditOptions } from '../audit/options.js';
import { SILENT } from '../domain/progress.js';
import { reportFlags } from './support/report-flags.js';

const duration = Flags.custom<number>({
  parse(text) {
    const [, amount, unit = 's'] = /^(\d+(?:\.\d+)?)(ms|s|m|min|h)?$/.exec(text) ?? [];
    if (!(Number(amount) > 0)) throw new Errors.CLIError(`Expected a time such as 20s or 5m, but got ${text}.`);
    return Promise.resolve(Number(amount) * ({ ms: 1, s: 1000, h: 3_600_000 }[unit] ?? 60_000));
  },
});

const shard = Flags.custom<{ index: number; total: number }>({
  parse(text) {
    const [index = 0, total = 0] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [];
    if (index < 1 || index > total)
      throw new Errors.CLIError(`Expected a part from 1/N to N/N, such as 2/8, but got ${text}.`);
    return Promise.resolve({ index, total });
  },
});

export default class Audit extends BaseCommand {
  static override summary = 'Name the mocks that hide bugs from your tests.';
  static override description = 'Without --mutants it only reads the code, and takes seconds.';
  static override strict = false;
  static override args = {
    path: Args.string({ description: 'Files, folders or globs to audit. FILE:10-20 picks lines.' }),
  };
  static override flags = {
    mutants: Flags.boolean({ summary: 'Also run mutation testing, and name the doubles that hide mutants.' }),
    watch: Flags.boolean({
      summary: 'Stay up, and audit what each save changes.',
      dependsOn: ['mutants'],
    }),
    fix: Flags.boolean({
      summary: 'Repair the tests, keeping only the edits that are shown to work.',
      dependsOn: ['mutants'],
      exclusive: ['staged', 'shard', 'budget'],
    }),
    'dry-run': Flags.boolean({
      summary: 'With --fix, print the diff and write nothing.',
      dependsOn: ['fix'],
      exclusive: ['json'],
    }),
    staged: Flags.boolean({ summary: 'Audit only what the index changes, as the index has it.', exclusive: ['since'] }),
    since: Flags.string({ summary: 'Audit only what has changed since the branch left this one.', helpValue: 'REF' }),
    budget: duration({
      summary: 'Stop after this long, the most telling mutants first.',
      helpValue: '20s',
      dependsOn: ['mutants'],
    }),
    shard: shard({
      summary: 'Do one part of the work. `tdd merge` joins the reports.',
      helpValue: '2/8',
      dependsOn: ['mutants'],
    }),
    cache: Flags.boolean({
      summary: 'Reuse the answers of earlier audits. On by default.',
      allowNo: true,
      default: true,
    }),
    config: Flags.string({ summary: "The runner's config, if not the one that it would find.", helpValue: 'FILE' }),
    engine: Flags.string({ summary: 'Who runs the mutants.', options: ['warm', 'stryker'], dependsOn: ['mutants'] }),
    concurrency: Flags.integer({
      summary: 'How many workers run at once. One a core by default.',
      min: 1,
      helpValue: 'N',
    }),
    timings: Flags.boolean({ summary: 'Print to stderr where the time went.' }),
    ...reportFlags,
  };
  static override examples = [
    '<%= config.bin %> audit',
    '<%= config.bin %> audit --mutants',
    '<%= config.bin %> audit --mutants src/checkout.ts',
    '<%= config.bin %> audit --mutants --watch',
    '<%= config.bin %> audit --mutants --fix --dry-run',
    '<%= config.bin %> audit --mutants --since origin/main --budget 5m',
  ];

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Audit);
    if (flags.out !== undefined) (await import('../report/destinations.js')).checkDestination(flags);
    const given = { ...flags, cwd: process.cwd(), paths: argv as string[], runnerConfig: flags.config };
    if (flags.watch) return (await import('./support/watch.js')).watchUntilInterrupted(given);
    this.exitOnInterrupt();
    const [{ runAudit }, { createProgress }, { publish }] = await Promise.all([
      import('../audit/audit.js'),
      import('../report/progress.js'),
      import('../report/publish.js'),
    ]);
    const shown = flags.brief ? SILENT : createProgress();
    const progress = flags.timings ? (await import('../report/timings.js')).withTimings(shown) : shown;
    const options = { ...given, progress };
    const report = async (audited: Audited): Promise<void> => {
      process.exitCode = await publish(audited, flags);
    };
    if (flags.fix) await fix(options, { dryRun: flags['dry-run'], json: flags.json }, report);
    else await report(await runAudit(options));
  }
}

/** The repairs are printed below the report, where they are seen, and even if the second audit fails. */
async function fix(
  options: AuditOptions,
  output: { dryRun: boolean; json: boolean },
  report: (audited: Audited) => Promise<void>,
): Promise<void> {
  const [{ auditAndFix }, { printFixes }] = await Promise.all([
    import('../audit/audit-and-fix.js'),
    import('../report/fix-summary.js'),
  ]);
  let printRepairs: (() => void) | undefined;
  try {
    const audited = await auditAndFix({
      ...options,
      dryRun: output.dryRun,
      onRepairs: (...repairs) => (printRepairs = () => printFixes(...repairs, output)),
    });
    if (audited) await report(audited);
  } finally {
    printRepairs?.();
  }
}
