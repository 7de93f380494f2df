// Which packages' source the tests of a package load.
import path from 'node:path';
import { memoize } from '../../domain/collections.js';
import type { Alias } from '../../project/aliases.js';
import { CODE_FILE, TEST_FILE } from '../../project/file-names.js';
import { outlineOf } from '../../project/outlines.js';
import type { Member } from '../../project/package-folders.js';
import { packageNameIn, readManifest, type Manifest } from '../../project/packages.js';
import { resolverOf } from '../../project/resolve.js';
import { whyNotSourceIn } from '../../project/roles.js';
import { readText } from '../../project/text.js';
import { hasManifest } from './test-setup.js';
import type { Workspace } from './workspace.js';

export type Use = 'source' | 'built';

const MAY_IMPORT = /\.([cm]?[jt]sx?|vue|svelte)$/;
const MAY_CONFIGURE = /(config|preset|shared|base|rc)\b[^/]*$|package\.json$/;
/** These words only decide whether the runner is asked for its aliases. */
const SETS_ALIASES = /alias|moduleNameMapper/i;
const SETS_CONDITIONS = /conditions/i;

export class PackageUses {
  private readonly owners: Map<string, Member>;
  private readonly named: Map<string | undefined, Member>;

  constructor(private readonly workspace: Workspace) {
    this.owners = new Map(workspace.members.flatMap((member) => member.files.map((file) => [file, member])));
    this.named = new Map(workspace.members.map((member) => [this.manifestOf(member).name, member]));
  }

  /** The other packages that the code of `user` imports, at any remove, and in which form. */
  of(user: Member, aliases?: Alias[]): Map<Member, Use> {
    const importsOf = aliases ? this.importsUnder(aliases) : this.plainImports(undefined);
    const hasConditions = SETS_CONDITIONS.test(this.configTextOf(user));
    const uses = new Map<Member, Use>([[user, 'source']]);
    for (const member of uses.keys()) {
      for (const { from, to, use } of importsOf(member)) {
        if ((member !== user && TEST_FILE.test(from)) || uses.get(to) === 'source') continue;
        uses.set(to, hasConditions && this.exportsSource(to) ? 'source' : use);
      }
    }
    uses.delete(user);
    return uses;
  }

  /** Whether the runner of `user` may have an alias that leads into `used`. */
  mayAlias(user: Member, used: Member): boolean {
    const text = this.configTextOf(user);
    return (
      SETS_ALIASES.test(text) && (this.of(user).has(used) || text.includes(`/${path.posix.basename(used.folder)}/`))
    );
  }

  private readonly plainImports = memoize(() => this.importsUnder([]));

  private importsUnder(aliases: Alias[]): (member: Member) => { from: string; to: Member; use: Use }[] {
    const { project } = this.workspace;
    const { filesFor } = resolverOf(project, aliases);
    return memoize((member: Member) =>
      member.files
        .filter((file) => MAY_IMPORT.test(file))
        .flatMap((from) =>
          outlineOf(project, from).imports.flatMap(({ specifier }) => {
            const sources = filesFor(specifier, from).filter((file) => this.isSource(file));
            const found =
              sources.length > 0
                ? sources.map((file) => this.owners.get(file))
                : [this.named.get(packageNameIn(specifier))];
            const use: Use = sources.length > 0 ? 'source' : 'built';
            return found.flatMap((to) => (to && to !== member ? { from, to, use } : []));
          }),
        ),
    );
  }

  private isSource(file: string): boolean {
    const reason = whyNotSourceIn(this.workspace.project)(file);
    return reason !== 'generated' && reason !== 'not-code';
  }

  /** Whether some condition of its `exports`, such as `development`, leads to source. */
  private exportsSource(member: Member): boolean {
    const targetsIn = (value: unknown): string[] =>
      typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap(targetsIn);
    const starts = targetsIn(this.manifestOf(member)['exports'])
      .filter((target) => CODE_FILE.test(target) || target.includes('*'))
      .map((target) => path.posix.join(member.folder, target.split('*')[0] ?? ''));
    return member.files.some((file) => starts.some((start) => file.startsWith(start)) && this.isSource(file));
  }

  /** The text of the configs at the top of the package, and of those at the root that they may build on. */
  private readonly configTextOf = memoize((member: Member): string => {
    const { root, files } = this.workspace.project;
    return files
      .filter((file) => [member.folder, '.'].includes(path.posix.dirname(file)) && MAY_CONFIGURE.test(file))
      .map((file) => readText(path.join(root, file)))
      .join('\n');
  });

  private manifestOf(member: Member): Manifest {
    try {
      return hasManifest(member) ? readManifest(path.join(this.workspace.project.root, member.folder)) : {};
    } catch {
      // The audit of that package reports it.
      return {};
    }
  }
}
