import type { File } from '@babel/types';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import type { Experimenter } from '../engine/schedule/experiments.js';
import type { MutatedProject } from '../engine/mutated-project.js';
import type { Mutant } from '../domain/mutant.js';
import type { DoubleCall } from '../domain/calls/call.js';
import type { TracedDouble } from './doubles.js';
import type { Blame } from '../domain/finding.js';
import type { IsQuiet } from '../domain/quiet-names.js';
import type { Program } from '../types/program.js';
import type { Codebase } from './codebase.js';

/** The calls that one double got from one place in production code, in one test file's clean run. */
export interface DoubleUse {
  traced: TracedDouble;
  file: CleanFile;
  calls: [DoubleCall, ...DoubleCall[]];
}

/** All that is known once the mutants are judged. Each kind of finding starts from this. */
export interface Observations extends Codebase {
  mutated: MutatedProject;
  uses: DoubleUse[];
  survived: Mutant[];
  unreached: Mutant[];
  syntaxOf: (file: string) => File;
  /** Types that include this test file, which an audit of a change may not have loaded. */
  typesWith: (testFile: string) => Promise<Program>;
  isQuiet: IsQuiet;
  /** The project files and packages that are mocked while a test file runs, each with whether it is mocked whole. */
  mockedIn: (testFile: string) => Map<string, boolean>;
}

/** Work for one lane, on one test file. */
export interface Experiment<Result = Blame> {
  file: CleanFile;
  run: (experimenter: Experimenter) => Promise<Result[]>;
}

/** The blames that a kind can give at once, and the experiments that may give more. */
export interface BlamePlan {
  blames: Blame[];
  experiments: Experiment[];
}
