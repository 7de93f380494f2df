// All that differs between test runners. Every adapter loads at each start, so only its host may import much.
import type { Invocation, Project } from '../../project/project.js';
import type { ModuleFormat, WritableDialect } from '../../syntax/dialects/dialect.js';

export interface RunnerAdapter {
  /** Its name in reports and messages. A dependency or a key of this name in package.json is a sign of its use. */
  name: string;
  /** Its name in a sentence. */
  title: string;
  /** Node itself runs it. Every project has it then, so only a test script can choose it. */
  isPartOfNode?: boolean;

  /** Recognises a whole command, for a runner that no single word starts. Gives what the runner itself gets. */
  readCommand?: (words: string[]) => Pick<Invocation, 'args' | 'env'> | undefined;
  /** Matches the word that starts it in a script. The words after that are its arguments, and Node's come before. */
  commandWord?: RegExp;
  /** Whether it runs tests when given these arguments, and does not just clear a cache or print something. */
  runsTests: (args: string[]) => boolean;
  withoutWatching: (args: string[]) => string[];
  /** Turns the script's arguments into those that run one test file once, and write a JSON report to `reportFile`. */
  argumentsForOneFile: (args: string[], file: string, reportFile: string) => string[];
  /** Matches the names of the config files that it finds by itself. */
  configFile: RegExp;
  /** A file given with `--config` is for this runner if its name holds this. */
  configHint: string;
  /** Other tools run it inside themselves, so beside a test script that does not name it, it is not taken for the runner. */
  isEmbeddable?: boolean;
  /** The copy of it that the project would run, if there is one. */
  locate: (root: string) => Installation | undefined;

  /** The major versions whose internals the host knows, the oldest from `fromMinor` on. Any other goes to Stryker's engine. */
  knownVersions: { oldest: number; fromMinor?: number; newest: number };
  /** The module that runs as the host process, and calls `runHost`. */
  host: URL;
  /** Whether the host may start in an empty snapshot, because it waits for `filled` before it reads the project. */
  startsAhead?: boolean;
  /** Matches the variables that it sets for its tests. They are not passed on when tdd itself runs under it. */
  ownVariables: RegExp;
  /** Matches the message with which it fails a test or hook that takes too long. */
  timeoutMessage: RegExp;
  /** Whether a worker can drop all that earlier runs left in it. If not, each fresh run gets a new process. */
  canResetWorker: boolean;
  /** Whether it mostly compiles TypeScript itself, so that a `tsc` before it is no sign that it runs the output. */
  compilesTests?: boolean;

  /** The command that runs its tests once, for Stryker's command runner. */
  runOnceCommand: string[];
  /** The script's arguments for that command, so that only a failing test fails it. Without this, the script is run. */
  argumentsForVerdict?: (args: string[]) => string[];
  /** The `testRunner` of Stryker's plugin for it, or `command` for none. */
  strykerRunner: string;

  /** The mock library in which advice, repairs and scaffolds are written, unless the project's tests use another. */
  dialect: WritableDialect;
  /** The most workers that are worth starting for the mutants of one file. */
  workersForOneFile: number;
  /** How a new test file has to be written for this runner. */
  conventions: (project: Project, invocation: Invocation, subject: NewTestSubject) => Conventions;
}

export interface Installation {
  folder: string;
  version: string;
}

/** What is known of the source file that a new test is for, and of the tests beside it. */
export interface NewTestSubject {
  isTypeScript: boolean;
  hasModuleSyntax: boolean;
  hasOtherTests: boolean;
  /** The global types that the test's tsconfig lists. Missing where all that are installed count. */
  types: string[] | undefined;
}

export interface Conventions {
  /** Whether `describe` and `expect` work, and have types, without an import. */
  hasGlobals: boolean;
  modules: ModuleFormat;
}
