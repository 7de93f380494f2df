// Gives the tests of other packages their say on a package's mutants.
import { digest, groupBy, memoize } from '../../domain/collections.js';
import { isUndetected } from '../../domain/mutant.js';
import { mutantsOf, type PlacedMutant } from '../../domain/report.js';
import { Unsupported } from '../../engine/runners/host-protocol.js';
import { WarmWorkers } from '../../engine/warm-workers.js';
import { withRunnerOf } from '../../engine/workspace/member-project.js';
import { PackageUses, type Use } from '../../engine/workspace/package-uses.js';
import type { Workspace } from '../../engine/workspace/workspace.js';
import type { Alias } from '../../project/aliases.js';
import type { Member } from '../../project/package-folders.js';
import type { Scope } from '../../project/scope.js';
import type { Budget } from '../budget.js';
import type { AuditInput, AuditOptions } from '../options.js';
import type { Results } from '../results.js';
import { jobFor } from '../with-mutants.js';
import type { Outcomes } from './outcomes.js';
import type { Package } from './package.js';
import { placeOf, runInSibling, type SiblingVerdicts } from './sibling-run.js';
import { withSiblingVerdicts } from './sibling-verdicts.js';

const NO_TIME: SiblingVerdicts = { verdicts: {}, testFiles: {}, isRepeatable: false };

export class Siblings {
  private readonly uses: PackageUses;

  constructor(
    private readonly workspace: Workspace,
    private readonly whole: AuditInput,
    private readonly outcomes: Outcomes,
    private readonly options: AuditOptions,
  ) {
    this.uses = new PackageUses(workspace);
  }

  /** The packages with tests that import `used`, and whether they get its source. It starts a runner only to learn its aliases. */
  async *usersOf(used: Member, budget: Budget): AsyncGenerator<[Package, Use]> {
    for (const member of this.workspace.members.filter((other) => other !== used)) {
      const plain = this.uses.of(member).get(used);
      const mayAlias = plain !== 'source' && this.uses.mayAlias(member, used);
      const user = plain || mayAlias ? await this.outcomes.open(member) : undefined;
      if (!user?.mayHaveTests || this.outcomes.hasFailed(member)) continue;
      // Without the time to ask, the tests may load the source.
      if (mayAlias && budget.isSpent) {
        yield [user, 'source'];
        continue;
      }
      const use = mayAlias ? this.uses.of(member, await this.aliasesOf(user)).get(used) : plain;
      if (use && !this.outcomes.hasFailed(member)) yield [user, use];
    }
  }

  /**
   * Runs what is still undetected in each sibling that loads the source, but for the one that `results` come from.
   * The tests that load a `changed` file run even with no mutant left, since the change itself may break them.
   */
  async retry(used: Member, found: Results, changed: string[], budget: Budget, judge?: Package): Promise<Results> {
    let results = found;
    const missed = (): PlacedMutant[] => mutantsOf(results).filter(({ status }) => isUndetected(status));
    const isSettled = (): boolean => missed().length === 0 && changed.length === 0;
    const onBuilt: string[] = [];
    if (isSettled()) return results;
    for await (const [user, use] of this.usersOf(used, budget)) {
      if (use === 'built') onBuilt.push(user.member.folder);
      if (use === 'built' || user === judge) continue;
      const verdicts = budget.allowsMoreMutants
        ? await this.outcomes.attempt(user, () => this.run(user, missed(), changed, budget))
        : NO_TIME;
      if (verdicts) results = withSiblingVerdicts(results, verdicts);
      else if (missed().length > 0 && !this.outcomes.hasFailed(user.member))
        results = withNotice(
          results,
          `The tests of ${user.member.folder} did not judge the mutants of ${used.folder}, since the warm workers cannot run them.`,
        );
      if (isSettled()) return results;
    }
    return onBuilt.length === 0 || missed().length === 0
      ? results
      : withNotice(
          results,
          `The tests of ${onBuilt.join(', ')} load the built output of ${used.folder}, so they judged none of its mutants.`,
        );
  }

  /** The whole workspace, as the runner of `user` sees it. */
  readonly inputOf = memoize((user: Package): AuditInput => ({
    ...this.whole,
    project: withRunnerOf(this.whole.project, user.project),
  }));

  private async run(
    user: Package,
    missed: PlacedMutant[],
    changed: string[],
    budget: Budget,
  ): Promise<SiblingVerdicts | undefined> {
    const input = this.inputOf(user);
    const { runner } = input.project;
    if (!runner) return undefined;
    const scope: Scope = new Map(changed.map((file) => [file, []]));
    for (const [file, mutants] of groupBy(missed, ({ file }) => file))
      scope.set(
        file,
        mutants.map(({ location }) => location),
      );
    const job = jobFor(scope, {}, input, this.outcomes.optionsFor(user.member), budget);
    const places = missed.map((each) => [each.id, placeOf(each)]);
    const key = digest(JSON.stringify([job.cache?.fingerprint.whole, places, changed]));
    const known = job.cache?.store.read<SiblingVerdicts>(key);
    if (known) return known;
    const verdicts = await unlessUnsupported(() => runInSibling(job, runner, missed));
    if (verdicts?.isRepeatable) job.cache?.store.write(key, verdicts);
    return verdicts;
  }

  private readonly aliasesOf = memoize((user: Package): Promise<Alias[] | undefined> => {
    const { root, runner } = this.inputOf(user).project;
    const ask = async (): Promise<Alias[] | undefined> => {
      const workers = runner && WarmWorkers.open(root, runner, { concurrency: 1, signal: this.options.signal });
      try {
        return (await workers?.suite)?.aliases;
      } finally {
        await workers?.close();
      }
    };
    return this.outcomes.attempt(user, () => unlessUnsupported(ask));
  });
}

function withNotice(results: Results, notice: string): Results {
  return { ...results, notices: [...results.notices, notice] };
}

async function unlessUnsupported<T>(work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}
