// How a test process is started. It starts before its mutant is known, so no code of the project may load with it.
import { readArguments, valuesOf, withoutOccasional } from './arguments.js';

const PRELOAD = /^--(require|import)=/;
const PRELOAD_OF_PROJECT = /^--(require|import)=(\.|\/|#|file:|[A-Za-z]:[\\/])/;
/** These are for the process that starts the test files. */
const PARENTS_FLAG = /^--(test-(concurrency|global-setup|isolation)|experimental-test-isolation)=/;

export interface Launch {
  /** The flags that Node is started with. They hold the preloads that are packages, such as a TypeScript loader. */
  flags: string[];
  /** The modules to load once the mutant is on: first those to require, then those to import. */
  required: string[];
  imported: string[];
  /** What the tests see, and hand on to the processes that they start. */
  execArgv: string[];
  /** Set if its flags have been moved into the fields above. */
  nodeOptions?: string;
}

export function planLaunch(scriptFlags: string[], nodeOptions = ''): Launch {
  const execArgv = withoutOccasional(scriptFlags).filter((flag) => !PARENTS_FLAG.test(flag));
  const words = nodeOptions.match(/(?:[^\s"]|"[^"]*")+/g)?.map((word) => word.replaceAll('"', '')) ?? [];
  const inherited = readArguments(words).flags;
  const movesOptions = inherited.some((flag) => PRELOAD_OF_PROJECT.test(flag));
  const all = [...(movesOptions ? inherited : []), ...execArgv];
  // What follows a file of the project may depend on it, and so waits too.
  const first = all.findIndex((flag) => PRELOAD_OF_PROJECT.test(flag));
  const waits = (flag: string, index: number): boolean => first >= 0 && index >= first && PRELOAD.test(flag);
  return {
    flags: all.filter((flag, index) => !waits(flag, index)),
    required: valuesOf(all.filter(waits), 'require'),
    imported: valuesOf(all.filter(waits), 'import'),
    execArgv,
    ...(movesOptions && { nodeOptions }),
  };
}
