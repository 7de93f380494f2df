import { ExitCode, InputError, UserError } from '../../domain/errors.js';
import type { Progress } from '../../domain/progress.js';
import { printScaffold } from '../../report/scaffold-summary.js';
import { scaffoldFile, type ScaffoldOptions } from '../../scaffold/scaffold.js';

/** Scaffolds each file and prints what came of it. One that fails does not stop the others. Gives the exit code. */
export async function scaffoldFiles(files: string[], options: ScaffoldOptions, progress: Progress): Promise<number> {
  if (options.out !== undefined && files.length > 1)
    throw new InputError('--out names one test file. Give one source file with it.');
  let exitCode: number = ExitCode.clean;
  for (const file of files) {
    try {
      printScaffold(await scaffoldFile(file, options, progress), options.dryRun);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      process.stderr.write(`tdd: ${error.message}\n`);
      exitCode = Math.max(exitCode, error.exitCode);
    }
  }
  return exitCode;
}
