import { Args } from '@oclif/core';
import { BaseCommand } from './support/base-command.js';
import { reportFlags } from './support/report-flags.js';

export default class Merge extends BaseCommand {
  static override summary = 'Join the reports of --shard runs, and apply the gate to the whole.';
  static override strict = false;
  static override args = { report: Args.string({ description: 'The JSON report of each shard.', required: true }) };
  static override flags = reportFlags;
  static override examples = [
    '<%= config.bin %> merge shard-*.json',
    '<%= config.bin %> merge shard-*.json --min-score 70 --json',
    '<%= config.bin %> merge shard-*.json --reporter html --reporter sarif --out reports',
  ];

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Merge);
    const [{ mergeFiles }, { publish }] = await Promise.all([
      import('../audit/merge.js'),
      import('../report/publish.js'),
    ]);
    process.exitCode = await publish(await mergeFiles(argv as string[], process.cwd()), flags);
  }
}
