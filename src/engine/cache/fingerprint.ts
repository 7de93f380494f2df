// Cache keys, made from all that an audit's answers can depend on.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { digest, memoize } from '../../domain/collections.js';
import type { ImportGraph } from '../../project/import-graph.js';
import { filesToCopy } from '../../project/copy-tree.js';
import { findPackage, readManifest } from '../../project/packages.js';
import { relativePath } from '../../project/paths.js';
import type { Project } from '../../project/project.js';
import { rolesIn } from '../../project/roles.js';
import { holdsCode, TEST_FILE } from '../../project/file-names.js';
import { readCompilerOptions } from '../../project/tsconfig.js';
import { findWorkspaceRoot } from '../../project/workspace.js';
import { mayReadFiles, variablesNamedIn } from './outside-inputs.js';

const COMMON_VARIABLES = ['CI', 'TZ', 'LANG', 'LC_ALL', 'NODE_ENV', 'NODE_OPTIONS'];
const DOCUMENTATION = /\.(md|png|jpe?g|gif)$|^LICEN[CS]E/i;
const LARGEST_READ = 16 * 2 ** 20;
const INSTALL_RECORDS = ['.package-lock.json', '.modules.yaml', '.yarn-state.yml', '.yarn-integrity'];

export class Fingerprint {
  /** The key of every file that a snapshot holds, git-ignored ones too, and of the tools and variables. */
  readonly whole: string;
  /** By path from the root. */
  readonly digests = new Map<string, string>();
  private readonly code = new Map<string, string>();
  /** The key of what is not a file: tools, packages and variables. */
  readonly surroundings: string;

  constructor(private readonly project: Project) {
    const { root, runner } = project;
    for (const file of filesToCopy(root, findWorkspaceRoot(root))) {
      const { size, mtimeMs } = fs.statSync(file);
      const content = size > LARGEST_READ ? `${size} ${mtimeMs}` : fs.readFileSync(file);
      const name = relativePath(root, file);
      this.digests.set(name, digest(content));
      if (holdsCode(name)) this.code.set(name, content.toString());
    }
    const variables = new Set([...COMMON_VARIABLES, ...variablesNamedIn([...this.code.values()])]);
    const environment = [...variables].sort().map((name) => [name, process.env[name]]);
    this.surroundings = digest(
      JSON.stringify([
        ownBuild(),
        process.version,
        process.platform,
        runner,
        installed(project),
        readCompilerOptions(root),
        environment,
      ]),
    );
    this.whole = this.of(this.digests.keys());
  }

  /** The key of one test file's verdicts. `loaded` is what it may load, the runner's setup files included. */
  ofTest(loaded: Set<string>, graph: ImportGraph): string {
    return [...loaded].some((file) => this.mayReadFiles(file))
      ? this.whole
      : digest(this.ofCommon(graph) + this.of(loaded));
  }

  /** Asked only when mutants run, so that an audit that is answered from the cache parses nothing. */
  readonly mayReadFiles = memoize((file: string): boolean => mayReadFiles(file, this.code.get(file) ?? ''));

  /** The key of configs, lock files, snapshots, data, and code that something other than a test's imports loads. */
  private readonly ofCommon = memoize((graph: ImportGraph): string => {
    const roleOf = rolesIn(this.project);
    const own = new Set(this.project.files);
    const importedByTests = graph.namedFrom(this.project.files.filter((file) => TEST_FILE.test(file)));
    const isCommon = (file: string): boolean => {
      const role = own.has(file) ? roleOf(file) : 'other';
      return role === 'other' ? !DOCUMENTATION.test(file) : role === 'test' && !importedByTests.has(file);
    };
    return this.of(graph.namedFrom([...this.digests.keys()].filter(isCommon)));
  });

  private of(files: Iterable<string>): string {
    return digest(JSON.stringify([this.surroundings, [...files].sort().map((file) => [file, this.digests.get(file)])]));
  }
}

/** The version, and the build too, for those who run tdd from a clone. */
function ownBuild(): unknown {
  const self = fileURLToPath(import.meta.url);
  return [readManifest(path.join(self, '../../../..')).version, fs.statSync(self).mtimeMs];
}

/** The packages that are installed, which may differ from those in the lock file. */
function installed({ root, manifest, runner }: Project): unknown {
  const names = [
    ...Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }),
    ...(runner ? [runner.name] : []),
  ];
  const versions = names.map((name) => findPackage(root, name)).map((folder) => folder && readManifest(folder).version);
  const records = INSTALL_RECORDS.map(
    (name) => fs.statSync(path.join(findWorkspaceRoot(root), 'node_modules', name), { throwIfNoEntry: false })?.mtimeMs,
  );
  return [versions, records];
}
