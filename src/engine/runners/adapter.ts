// All that differs between test runners.
import type { Invocation, Project } from '../../project/project.js';
import type { ModuleFormat, WritableDialect } from '../../syntax/dialects/dialect.js';

export interface RunnerAdapter {
  /** The name of its package and its command. */
  name: string;
  /** The mock library in which advice, repairs and scaffolds are written. */
  dialect: WritableDialect;
  /** The most workers that are worth starting for the mutants of one file. */
  workersForOneFile: number;
  /** How a new test file has to be written for this runner. */
  conventions: (project: Project, invocation: Invocation, subject: NewTestSubject) => Conventions;
}

/** What is known of the source file that a new test is for, and of the tests beside it. */
export interface NewTestSubject {
  isTypeScript: boolean;
  hasModuleSyntax: boolean;
  hasOtherTests: boolean;
}

export interface Conventions {
  /** Whether `describe` and `expect` work, and have types, without an import. */
  hasGlobals: boolean;
  modules: ModuleFormat;
}
