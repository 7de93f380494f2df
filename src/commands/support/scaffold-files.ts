import { ExitCode, InputError, UserError } from '../../domain/errors.js';
import type { Progress } from '../../domain/progress.js';
import { printScaffold } from '../../report/scaffold-summary.js';
import { faultOf, scaffoldFile, type ScaffoldOptions } from '../../scaffold/scaffold.js';

/** Scaffolds each file and prints what came of it. One that fails does not stop the others. Gives the exit code. */
export async function scaffoldFiles(
  files: string[],
  options: ScaffoldOptions & { contract?: boolean },
  progress: Progress,
): Promise<number> {
  if (options.out !== undefined && files.length > 1)
    throw new InputError('--out names one test file. Give one source file with it.');
  if (options.contract) checkContractFlags(options);
  let exitCode: number = ExitCode.clean;
  for (const file of files) {
    try {
      if (options.contract) await writeContract(file, options, progress);
      else {
        const result = await scaffoldFile(file, options, progress);
        printScaffold(result, options.dryRun);
        if (faultOf(result) !== undefined) exitCode = ExitCode.cannotRun;
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      process.stderr.write(`tdd: ${error.message}\n`);
      exitCode = Math.max(exitCode, error.exitCode);
    }
  }
  return exitCode;
}

async function writeContract(file: string, options: ScaffoldOptions, progress: Progress): Promise<void> {
  const [{ scaffoldContract }, { printContract }] = await Promise.all([
    import('../../scaffold/contract/contract.js'),
    import('../../report/contract-summary.js'),
  ]);
  printContract(await scaffoldContract(file, options, progress), options.dryRun);
}

function checkContractFlags({ fake, real, withProtected, todo, update }: ScaffoldOptions): void {
  const given = { fake: fake.length > 0, real: real.length > 0, protected: withProtected, todo, update };
  const [flag] = Object.entries(given).find(([, isGiven]) => isGiven) ?? [];
  if (flag) throw new InputError(`--${flag} has no meaning with --contract. Leave one of them out.`);
}
