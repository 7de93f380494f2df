export const ExitCode = { clean: 0, gateFailed: 1, badInput: 2, cannotRun: 3, interrupted: 130 } as const;

/** A failure that the user can mend. Its message names the cause and the fix, and is shown without a stack. */
export abstract class UserError extends Error {
  abstract readonly exitCode: number;
}

/** Bad usage or input: a flag, a path, a config file. */
export class InputError extends UserError {
  override readonly name = 'InputError';
  readonly exitCode = ExitCode.badInput;
}

/** The input is fine, but the tests cannot be run: they are red, there are none, or the runner broke. */
export class CannotRunError extends UserError {
  override readonly name = 'CannotRunError';
  readonly exitCode = ExitCode.cannotRun;
}

/** There are no tests. In a workspace that is no fault of one package. */
export class NoTestsError extends CannotRunError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
