import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../base-command.js';
import { exitOnInterrupt } from '../cleanup.js';
import { ExitCode, InputError } from '../errors.js';

export default class Audit extends BaseCommand {
  static override summary = 'Name the mocks that hide bugs from your tests.';
  static override strict = false;
  static override args = {
    path: Args.string({ description: 'Files, folders or globs to audit. FILE:10-20 picks lines.' }),
  };
  static override flags = {
    mutants: Flags.boolean({ summary: 'Run mutation testing, and name the doubles that hide mutants.' }),
    config: Flags.string({ summary: "The runner's config, if not the one that it would find.", helpValue: 'FILE' }),
    engine: Flags.string({ summary: 'Who runs the mutants.', options: ['warm', 'stryker'] }),
    concurrency: Flags.integer({
      summary: 'How many workers run at once. One a core by default.',
      min: 1,
      helpValue: 'N',
    }),
    json: Flags.boolean({ summary: 'Print the report as JSON.' }),
    verbose: Flags.boolean({ summary: 'Show every finding and every mutant.' }),
  };
  static override examples = ['<%= config.bin %> audit --mutants', '<%= config.bin %> audit --mutants src/checkout.ts'];

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Audit);
    if (!flags.mutants) throw new InputError('Add --mutants.');
    exitOnInterrupt();
    const { auditMutants } = await import('../audit/mutants.js');
    const { createProgress } = await import('../report/progress.js');
    const { terminalOptions } = await import('../report/print.js');
    const { renderTerminal } = await import('../report/terminal.js');
    const { findRoot } = await import('../project/project.js');
    const cwd = process.cwd();
    const report = await auditMutants(
      { ...flags, cwd, paths: argv as string[], runnerConfig: flags.config },
      createProgress(),
    );
    const text = flags.json
      ? JSON.stringify(report)
      : renderTerminal(report, terminalOptions(findRoot(cwd), flags.verbose));
    process.stdout.write(`${text}\n`);
    if (report.findings.some(({ confidence, quiet }) => confidence === 'proven' && !quiet))
      process.exitCode = ExitCode.gateFailed;
  }
}
