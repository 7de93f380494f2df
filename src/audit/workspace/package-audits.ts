// The audit of one package from the root. It gives nothing where the package has no results.
import { memoize } from '../../domain/collections.js';
import { NoTestsError } from '../../domain/errors.js';
import { CUT_SHORT } from '../../domain/report.js';
import type { Workspace } from '../../engine/workspace/workspace.js';
import type { Scope } from '../../project/scope.js';
import { readStrykerConfig } from '../../project/stryker-config.js';
import type { Budget } from '../budget.js';
import type { AuditInput, AuditOptions } from '../options.js';
import { filtered, type Results } from '../results.js';
import { fromRoot } from './from-root.js';
import type { Outcomes } from './outcomes.js';
import type { Package } from './package.js';
import type { Siblings } from './siblings.js';

export class PackageAudits {
  constructor(
    private readonly workspace: Workspace,
    private readonly whole: AuditInput,
    private readonly outcomes: Outcomes,
    private readonly options: AuditOptions,
  ) {}

  async read(own: Package, files: string[]): Promise<Results | undefined> {
    const { readTestsOf } = await import('../without-mutants.js');
    const found = await this.attempt(own, () => readTestsOf(files, own, this.options));
    if (!found) return undefined;
    const results = this.placed(own, filtered(found, own));
    // Where a package is seen from the root, the tests of a sibling that imports it are read with it too.
    const isOwn = ({ double }: Results['findings'][number]): boolean => own.member.files.includes(double.file);
    return { ...results, findings: results.findings.filter(isOwn), ignored: results.ignored.filter(isOwn) };
  }

  /** `share` gives the package's part of the time that is left: once for its own tests, and once for its siblings'. */
  async mutate(own: Package, scope: Scope, share: () => Budget): Promise<Results | undefined> {
    const { auditScope } = await import('../with-mutants.js');
    const options = this.outcomes.optionsFor(own.member);
    const found = await this.attempt(own, async () =>
      auditScope(scope, await readStrykerConfig(own.project.root), own, options, share()),
    );
    if (!found) return this.outcomes.hasFailed(own.member) ? undefined : this.mutateUntested(own, scope, share);
    const results = this.placed(own, filtered(found, own));
    return (await this.siblings(undefined)).retry(own.member, results, this.changedIn(own, scope), share());
  }

  /** A package without tests is audited by the first sibling whose tests load its source. */
  private async mutateUntested(own: Package, scope: Scope, share: () => Budget): Promise<Results | undefined> {
    const [{ auditScope }, siblings] = await Promise.all([import('../with-mutants.js'), this.siblings(undefined)]);
    const placed: Scope = new Map([...scope].map(([file, ranges]) => [own.prefix + file, ranges]));
    const changes = this.whole.changes?.filter(({ path }) => path !== undefined && placed.has(path));
    for await (const [user, use] of siblings.usersOf(own.member, share())) {
      if (use === 'built' || !user.project.runner) continue;
      const input = { ...siblings.inputOf(user), config: own.config, changes };
      // The sibling's own audit repairs its tests, and two repairs of one file would overwrite each other.
      const options = { ...this.outcomes.optionsFor(own.member), fix: false };
      const found = await this.outcomes.attempt(user, () =>
        unlessNoTests(() => auditScope(placed, {}, input, options, share())),
      );
      if (!found) continue;
      const findings = found.findings.filter(({ mutantIds, breakage }) => mutantIds.length > 0 || breakage);
      const results = this.placed({ ...own, prefix: '' }, filtered({ ...found, findings }, input));
      this.outcomes.note(own.member, 'audited');
      return siblings.retry(own.member, results, this.changedIn(own, scope), share(), user);
    }
    return undefined;
  }

  /** The source that the change touched in a package, by paths from the root. */
  private changedIn({ changes = [], prefix }: Package, scope: Scope): string[] {
    return changes.flatMap(({ path }) => (path !== undefined && scope.has(path) ? prefix + path : []));
  }

  private async attempt<T>(own: Package, work: () => Promise<T>): Promise<T | undefined> {
    const found = own.mayHaveTests ? await this.outcomes.attempt(own, () => unlessNoTests(work)) : undefined;
    this.outcomes.note(own.member, found ? 'audited' : 'no-tests');
    return found;
  }

  private placed({ member, prefix, project }: Package, results: Results): Results {
    const { members } = this.workspace;
    const placed = fromRoot(results, {
      prefix,
      files: project.files,
      index: members.indexOf(member),
      total: members.length,
    });
    const isClear = (notice: string): boolean => notice === CUT_SHORT || notice.includes(`${member.folder}/`);
    return {
      ...placed,
      notices: placed.notices.map((notice) => (isClear(notice) ? notice : `${member.folder}: ${notice}`)),
    };
  }

  /** It loads the engine, which an audit that only reads has no need of. */
  private readonly siblings = memoize(async (): Promise<Siblings> => {
    const module = await import('./siblings.js');
    return new module.Siblings(this.workspace, this.whole, this.outcomes, this.options);
  });
}

async function unlessNoTests<T>(work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof NoTestsError) return undefined;
    throw error;
  }
}
