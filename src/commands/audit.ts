import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../base-command.js';
import { exitOnInterrupt } from '../cleanup.js';
import { reportFlags } from '../report-flags.js';

export default class Audit extends BaseCommand {
  static override summary = 'Name the mocks that hide bugs from your tests.';
  static override description = 'Without --mutants it only reads the code, and takes seconds.';
  static override strict = false;
  static override args = {
    path: Args.string({ description: 'Files, folders or globs to audit. FILE:10-20 picks lines.' }),
  };
  static override flags = {
    mutants: Flags.boolean({ summary: 'Also run mutation testing, and name the doubles that hide mutants.' }),
    config: Flags.string({ summary: "The runner's config, if not the one that it would find.", helpValue: 'FILE' }),
    engine: Flags.string({ summary: 'Who runs the mutants.', options: ['warm', 'stryker'], dependsOn: ['mutants'] }),
    concurrency: Flags.integer({
      summary: 'How many workers run at once. One a core by default.',
      min: 1,
      helpValue: 'N',
    }),
    ...reportFlags,
  };
  static override examples = [
    '<%= config.bin %> audit',
    '<%= config.bin %> audit --mutants',
    '<%= config.bin %> audit --mutants src/checkout.ts',
  ];

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Audit);
    exitOnInterrupt();
    const [{ audit }, { createProgress }, { publish }] = await Promise.all([
      import('../audit/audit.js'),
      import('../report/progress.js'),
      import('../report/publish.js'),
    ]);
    const audited = await audit(
      { ...flags, cwd: process.cwd(), paths: argv as string[], runnerConfig: flags.config },
      createProgress(),
    );
    process.exitCode = publish(audited, flags);
  }
}
