import type { Repository } from './repository.js';

/** One way of running a pre-commit hook. */
export interface Manager {
  /** Text by which to know the git hook that this manager generates. */
  signature?: string;
  isUsed(repository: Repository): boolean;
  install(repository: Repository): Outcome;
  /** Gives nothing where the project's hook is not installed this way. */
  uninstall(repository: Repository): Outcome | undefined;
}

export interface Outcome {
  file: string;
  changed: boolean;
  /** The command that makes git follow the file, where it does not yet. */
  activation?: string | undefined;
}
