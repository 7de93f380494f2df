import { Args, Flags } from '@oclif/core';
import { optimiseLate } from '../launch/optimiser.js';
import { BaseCommand } from './support/base-command.js';

export default class Scaffold extends BaseCommand {
  static override summary = "Write tests, with fakes, for a file's classes and functions.";
  static override strict = false;
  static override args = { file: Args.string({ description: 'The source files to write tests for.', required: true }) };
  static override flags = {
    class: Flags.string({ summary: 'Only this class, function or interface.', helpValue: 'NAME' }),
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
    todo: Flags.boolean({ summary: 'Write only an it.todo for each branch, and run nothing.' }),
    update: Flags.boolean({ summary: 'Add to the test file what it is missing.', exclusive: ['force'] }),
    contract: Flags.boolean({
      summary: "Write one suite that holds an interface's fakes and real implementations to the same behaviour.",
    }),
    force: Flags.boolean({ summary: 'Replace the test file if there is one.' }),
    out: Flags.string({
      summary: 'Where the test file goes, if not where the project keeps its tests.',
      helpValue: 'FILE',
    }),
    'dry-run': Flags.boolean({ summary: 'Print the test file, and write nothing.' }),
    config: Flags.string({ summary: "The runner's config, if not the one that it would find.", helpValue: 'FILE' }),
  };
  static override examples = [
    {
      description: 'Write a test file, run it, and print its mutation score:',
      command: '<%= config.bin %> scaffold src/importer.ts',
    },
    {
      description: 'Add tests for the mutants that the existing ones miss:',
      command: '<%= config.bin %> scaffold src/importer.ts --update',
    },
    {
      description: 'Look first, with a fake in place of the real dispatcher:',
      command: '<%= config.bin %> scaffold src/importer.ts --fake dispatcher --dry-run',
    },
    {
      description: 'Find where the fakes of an interface differ from the real thing:',
      command: '<%= config.bin %> scaffold src/store.ts --contract',
    },
  ];

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Scaffold);
    this.exitOnInterrupt();
    optimiseLate();
    const [{ scaffoldFiles }, { createProgress }] = await Promise.all([
      import('./support/scaffold-files.js'),
      import('../report/progress.js'),
    ]);
    const renamed = {
      className: flags.class,
      withProtected: flags.protected,
      dryRun: flags['dry-run'],
      runnerConfig: flags.config,
    };
    process.exitCode = await scaffoldFiles(
      argv as string[],
      { ...flags, ...renamed, cwd: process.cwd() },
      createProgress(),
    );
  }
}
