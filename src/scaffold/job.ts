// What a scaffold is asked for, and what comes of it.
import type { ModelOptions } from './model/file-model.js';
import type { Slot } from './model/slots.js';
import type { Invocation, Project } from '../project/project.js';
import type { Templates } from './templates/templates.js';

export type GenerateOptions = Pick<ModelOptions, 'className' | 'withProtected' | 'fake' | 'real'>;

export interface Job {
  project: Project;
  runner: Invocation;
  source: string;
  /** Where the test file goes. */
  path: string;
  /** The test file that is to be added to. */
  before: string | undefined;
  templates: Templates;
  signal?: AbortSignal;
}

export interface Generated {
  testPath: string;
  /** The text of each file to write: the test, and the support file if the project has none yet. */
  files: Record<string, string>;
  tests: number;
  todos: number;
  collaborators: Slot[];
  mockedModules: { from: string; why: string }[];
  score?: { killed: number; total: number };
  /** The type errors that are left. */
  problems: string[];
  /** Why the file fails as a whole. */
  failure?: string;
  /** Why no test could be written, where none was. */
  obstacles?: string[];
  /** A new support file that the project's build would take in. */
  builtSupport?: string;
}
