import type { File } from '@babel/types';
import type { IoReader } from '../types/io.js';
import type { Program } from '../types/program.js';
import type { DoubleSite } from '../syntax/double-sites.js';
import type { ImportGraph } from '../project/import-graph.js';
import type { Project } from '../project/project.js';
import type { Role } from '../project/roles.js';

/** One file of test code, parsed. */
export interface TestCode {
  file: string;
  text: string;
  ast: File;
  sites: DoubleSite[];
}

/** All that can be known of a project without running it. */
export interface Codebase {
  project: Project;
  graph: ImportGraph;
  roleOf: (file: string) => Role;
  /** The types of the test code and all that it imports. Loading them takes seconds, so ask only when syntax cannot tell. */
  types: () => Promise<{ program: Program; io: IoReader }>;
  /** Enough for questions on the source that calls doubles. It may lack the test code, and is then far quicker to load. */
  sourceTypes: () => Promise<Program>;
}
