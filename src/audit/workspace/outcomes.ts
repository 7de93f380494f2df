// Keeps one package's failure from ending the audit of the others.
import { memoize } from '../../domain/collections.js';
import { UserError } from '../../domain/errors.js';
import { joinOutcomes, type PackageOutcome } from '../../domain/packages.js';
import type { Member } from '../../project/package-folders.js';
import type { AuditInput, AuditOptions } from '../options.js';
import { pathsInText } from './from-root.js';
import { openPackage, type Package } from './package.js';
import { adviceOnUnbuilt } from './unbuilt.js';

export class Outcomes {
  private readonly noted: PackageOutcome[] = [];

  constructor(
    private readonly whole: AuditInput,
    private readonly options: AuditOptions,
  ) {}

  get all(): PackageOutcome[] {
    return joinOutcomes(this.noted);
  }

  note({ folder }: Member, state: PackageOutcome['state']): void {
    this.noted.push({ folder, state });
  }

  hasFailed(member: Member): boolean {
    return this.noted.some(({ folder, state }) => folder === member.folder && state === 'cannot-run');
  }

  /** Gives nothing for a package whose package.json or config is broken. */
  readonly open = memoize((member: Member) => this.orFailure(member, () => openPackage(this.whole, member)));

  /** What `work` gives, or nothing if the package cannot run. */
  attempt<T>({ member, prefix, project }: Package, work: () => Promise<T>): Promise<T | undefined> {
    return this.orFailure(member, work, pathsInText(prefix, project.files));
  }

  /** The audit's options, with the package's folder before the title of each stage. */
  optionsFor({ folder }: Member): AuditOptions {
    const { progress } = this.options;
    return { ...this.options, progress: { stage: (title, work) => progress.stage(`${folder}: ${title}`, work) } };
  }

  private async orFailure<T>(
    member: Member,
    work: () => Promise<T>,
    reword = (text: string) => text,
  ): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      this.options.signal?.throwIfAborted();
      if (!(error instanceof UserError)) throw error;
      const reason = [reword(error.message), ...adviceOnUnbuilt(this.whole.workTree, member, error.message)].join('\n');
      this.noted.push({ folder: member.folder, state: 'cannot-run', reason });
      return undefined;
    }
  }
}
