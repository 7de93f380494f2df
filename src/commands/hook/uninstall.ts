import { BaseCommand } from '../support/base-command.js';
import { uninstallHook } from '../../hook/hook.js';

export default class HookUninstall extends BaseCommand {
  static override summary = 'Stop auditing before each commit.';
  static override description = 'Removes what `tdd hook install` added for this project, and keeps everything else.';
  static override examples = [
    { description: 'Remove the hook of the project in this folder', command: '<%= config.bin %> <%= command.id %>' },
  ];

  async run(): Promise<void> {
    await this.parse(HookUninstall);
    this.log(uninstallHook(process.cwd()));
  }
}
