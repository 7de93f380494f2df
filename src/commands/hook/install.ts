import { BaseCommand } from '../support/base-command.js';
import { installHook } from '../../hook/hook.js';
import { precompile } from '../../launch/launch.js';

export default class HookInstall extends BaseCommand {
  static override summary = 'Audit the staged code before each commit.';
  static override description =
    'Adds `tdd audit --mutants --staged --budget 20s --brief` to the pre-commit hook, through husky, lefthook, ' +
    'simple-git-hooks or pre-commit.com where the repository uses one. Other hooks keep running.';
  static override examples = [
    { description: 'Install the hook for the project in this folder', command: '<%= config.bin %> <%= command.id %>' },
  ];

  async run(): Promise<void> {
    await this.parse(HookInstall);
    this.log(installHook(process.cwd()));
    precompile();
  }
}
