// Deals the paths of an audit at a workspace's root out to its packages.
import { matcherFor } from '../../project/globs.js';
import type { Member } from '../../project/package-folders.js';
import { addRanges, defaultScope, locate, scopeOfPaths, splitPath, type Scope } from '../../project/scope.js';
import type { AuditInput, AuditOptions } from '../options.js';
import { isCodeOrSnapshot } from '../relevant-files.js';
import type { Package } from './package.js';

/** What the command line, the root's config and a change leave of the workspace. A bad path throws at once. */
export class Selection {
  private readonly named: { given: string; relative: string; isFile: boolean; matches: (file: string) => boolean }[];
  /** The root config's `paths`. Each package knows best what in it is source, so these only narrow that. */
  private readonly entries: { leavesOut: boolean; matches: (file: string) => boolean }[];
  private readonly configured: Scope | undefined;
  private readonly cwd: string;

  constructor(
    private readonly whole: AuditInput,
    { cwd, paths }: Pick<AuditOptions, 'cwd' | 'paths'>,
  ) {
    const { project, workTree, config } = whole;
    this.cwd = cwd;
    this.named = paths.map((given) => {
      const place = locate({ ...project, root: workTree }, cwd, splitPath(cwd, given).name);
      return { given, ...place, matches: matcherFor(place.relative) };
    });
    this.entries = (config.paths ?? []).map((entry) => ({
      leavesOut: entry.startsWith('!'),
      matches: matcherFor(splitPath(workTree, entry.replace(/^!/, '')).name),
    }));
    this.configured = config.paths && defaultScope(project, config.paths);
  }

  /** Whether the audit may have work in the package. No other is opened, so none of them can fail it. */
  concerns({ folder, files }: Member): boolean {
    const isOwn = (file: string | undefined): boolean =>
      isCodeOrSnapshot(file) && (folder === '.' || file?.startsWith(`${folder}/`) === true);
    const isChanged = this.whole.changes?.some(({ path, oldPath }) => isOwn(path) || isOwn(oldPath)) ?? true;
    return isChanged && files.some((file) => (this.named.length > 0 ? this.isNamed(file) : this.isConfigured(file)));
  }

  /** The source to mutate in a package, by its own paths. */
  scopeOf(own: Package, mutate: string[] | undefined): Scope {
    const { project, workTree, config, member, prefix } = own;
    const files = new Set(member.files);
    const scope: Scope = new Map();
    for (const [file, ranges] of defaultScope(project, config.paths ?? mutate)) {
      const isPicked =
        this.named.length === 0 || this.named.some(({ isFile, matches }) => !isFile && matches(prefix + file));
      if (!isPicked || !files.has(prefix + file) || !this.isConfigured(prefix + file)) continue;
      scope.set(file, ranges === true ? (this.configured?.get(prefix + file) ?? true) : ranges);
    }
    const given = this.named.filter(({ isFile, relative }) => isFile && files.has(relative)).map((path) => path.given);
    for (const [file, ranges] of scopeOfPaths({ ...project, root: workTree }, scope, this.cwd, given))
      addRanges(scope, file, ranges);
    return scope;
  }

  /** The files of a package whose tests an audit without mutants reads, by its own paths. */
  filesOf({ project, config, member, prefix }: Package): string[] {
    const own = config.paths && defaultScope(project, config.paths);
    const isChosen = (file: string): boolean =>
      this.named.length > 0
        ? this.isNamed(file)
        : this.isConfigured(file) && (own?.has(file.slice(prefix.length)) ?? true);
    return member.files.filter(isChosen).map((file) => file.slice(prefix.length));
  }

  /** The paths from the command line that match none of `files`. */
  pathsWithout(files: string[]): string[] {
    return this.named.filter(({ matches }) => !files.some(matches)).map(({ given }) => given);
  }

  private isNamed(file: string): boolean {
    return this.named.some(({ matches }) => matches(file));
  }

  private isConfigured(file: string): boolean {
    const last = this.entries.findLast(({ matches }) => matches(file));
    return last ? !last.leavesOut : this.entries.every(({ leavesOut }) => leavesOut);
  }
}
