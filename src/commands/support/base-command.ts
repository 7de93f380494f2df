import { Command, Errors } from '@oclif/core';
import { ExitCode, UserError, codeOf, messageOf } from '../../domain/errors.js';
import { forLog } from '../../report/text.js';

const DISK_ADVICE: Record<string, string> = {
  ENOSPC: 'The disk is full. Free some space, or point TMPDIR at a disk that has some.',
  EDQUOT: 'The disk quota is used up. Free some space, or point TMPDIR at a disk that has some.',
  EROFS: 'The folder is read-only. Make it writable, or choose another (TMPDIR sets where snapshots go).',
  EACCES: 'Permission was denied. Grant it, or choose another folder (TMPDIR sets where snapshots go).',
};

/** Turns every failure into its message and exit code, so that exit 1 only ever means a failed gate. */
export abstract class BaseCommand extends Command {
  /** A process that a signal ends runs no `exit` listeners, and would leave its workers and its snapshot behind. */
  protected exitOnInterrupt(): void {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(ExitCode.interrupted));
  }

  protected override async catch(error: Error): Promise<unknown> {
    if (error instanceof Errors.CLIError) return super.catch(error);
    process.stderr.write(forLog(`tdd: ${describeFailure(error)}\n`));
    return this.exit(error instanceof UserError ? error.exitCode : ExitCode.cannotRun);
  }
}

export function describeFailure(error: Error): string {
  if (error instanceof UserError) return error.message;
  const advice = DISK_ADVICE[codeOf(error) ?? ''];
  if (advice) return `${messageOf(error)}\n${advice}`;
  return `This is a bug in tdd. Please report it with this trace:\n${error.stack ?? messageOf(error)}`;
}
