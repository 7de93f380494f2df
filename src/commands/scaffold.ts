import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../base-command.js';
import { exitOnInterrupt } from '../cleanup.js';

export default class Scaffold extends BaseCommand {
  static override summary = "Write tests, with fakes, for a file's classes and functions.";
  static override strict = false;
  static override args = { file: Args.string({ description: 'The source files to write tests for.', required: true }) };
  static override flags = {
    class: Flags.string({ summary: 'Only this class or function.', helpValue: 'NAME' }),
    fake: Flags.string({
      summary: 'Fake this collaborator, named by parameter or type.',
      multiple: true,
      multipleNonGreedy: true,
      default: [],
      helpValue: 'NAME',
    }),
    real: Flags.string({
      summary: 'Use the real one of this collaborator.',
      multiple: true,
      multipleNonGreedy: true,
      default: [],
      helpValue: 'NAME',
    }),
    protected: Flags.boolean({ summary: 'Test protected methods too, through a subclass that exposes them.' }),
    force: Flags.boolean({ summary: 'Replace the test file if there is one.' }),
    'dry-run': Flags.boolean({ summary: 'Print the test file, and write nothing.' }),
    config: Flags.string({ summary: "The runner's config, if not the one that it would find.", helpValue: 'FILE' }),
  };
  static override examples = ['<%= config.bin %> scaffold src/importer.ts'];

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Scaffold);
    exitOnInterrupt();
    const { scaffoldFile } = await import('../scaffold/scaffold.js');
    const { describeScaffold } = await import('../scaffold/summary.js');
    const { createProgress } = await import('../report/progress.js');
    const { terminalOptions } = await import('../report/print.js');
    const options = {
      ...flags,
      cwd: process.cwd(),
      className: flags.class,
      withProtected: flags.protected,
      dryRun: flags['dry-run'],
      runnerConfig: flags.config,
    };
    for (const file of argv as string[]) {
      const result = await scaffoldFile(file, options, createProgress());
      const summary = describeScaffold(
        result,
        options.dryRun ? 'Would write' : 'Wrote',
        terminalOptions(result.root, false),
      );
      if (options.dryRun) process.stdout.write(result.files[result.testPath] ?? '');
      process[options.dryRun ? 'stderr' : 'stdout'].write(`${summary}\n`);
    }
  }
}
