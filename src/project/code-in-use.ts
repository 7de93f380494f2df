// Through an index file a test loads far more code than it can run. Like a bundler that drops unused exports, this
// follows names from the test to the statements that they lead to, and errs on the side of too many.
import path from 'node:path';
import { groupBy, memoize, memoizeWeakly } from '../domain/collections.js';
import { readOutline } from '../syntax/imports.js';
import type { ModuleUse } from '../syntax/outline/outline.js';
import { readTopLevel, type Binding, type TopLevel, type TopStatement } from '../syntax/outline/top-level.js';
import type { Span } from '../syntax/tree.js';
import { CODE_FILE } from './file-names.js';
import { MAY_IMPORT, type ImportGraph } from './import-graph.js';
import { outlineOf } from './outlines.js';
import type { Project } from './project.js';
import { rolesIn } from './roles.js';
import { readText } from './text.js';

/** Whether any of a file, or of a part of it, may run. */
export type MayRun = (file: string, part?: Span) => boolean;

interface Module {
  file: string;
  /** Missing for a file that is not taken apart, such as a script or a component. All of that may run once it loads. */
  top?: TopLevel;
  declaring: Map<string, { statement: TopStatement }[]>;
  uses: ModuleUse[];
}

/** The calls whose module a factory usually spreads into its mock, and of which it calls only what it names. */
const TAKEN_BY_NAME: ModuleUse['kind'][] = ['module-mock', 'module-unmock', 'module-load'];

const modulesOf = memoizeWeakly((project: Project) => memoize((file: string) => readModule(project, file)));

/** The code that `entries` may run. `texts` stand in for what the disk has of some entries. */
export function codeInUse(
  project: Project,
  graph: ImportGraph,
  entries: string[],
  texts: Record<string, string> = {},
): MayRun {
  const given = new Map(
    Object.entries(texts).map(([file, text]) => [file, moduleFrom(file, text, readOutline(text, file).imports)]),
  );
  const imported = [...given.values()].flatMap(({ file, uses }) =>
    uses.flatMap(({ specifier }) => graph.resolve(specifier, file) ?? []),
  );
  const loaded = graph.reach([...entries.filter((file) => !given.has(file)), ...imported]);
  if ([...loaded].some(graph.mayLoadAnything)) return () => true;

  const onDisk = modulesOf(project);
  const search = new Search((file) => given.get(file) ?? onDisk(file), graph);
  const roleOf = rolesIn(project);
  for (const file of new Set([...entries, ...loaded]))
    search.load(file, entries.includes(file) || roleOf(file) === 'test');
  const run = search.finish();
  return (file, part) =>
    run.get(file)?.some(({ start, end }) => !part || (start <= part.start && part.start < end)) ?? false;
}

function readModule(project: Project, file: string): Module {
  const text = CODE_FILE.test(file) ? readText(path.join(project.root, file)) : undefined;
  return moduleFrom(file, text, MAY_IMPORT.test(file) ? outlineOf(project, file).imports : []);
}

function moduleFrom(file: string, text: string | undefined, uses: ModuleUse[]): Module {
  const top = text === undefined ? undefined : readTopLevel(text, file);
  const declared = top?.statements.flatMap((statement) => statement.declares.map((name) => ({ name, statement })));
  return { file, top, uses, declaring: groupBy(declared ?? [], ({ name }) => name) };
}

class Search {
  private readonly run = new Map<string, Span[]>();
  private readonly pending = new Map<TopStatement, Module>();
  private readonly taken = new Set<string>();

  constructor(
    private readonly moduleOf: (file: string) => Module,
    private readonly graph: ImportGraph,
  ) {}

  load(file: string, runsWhole: boolean): void {
    const module = this.moduleOf(file);
    for (const statement of module.top?.statements ?? [])
      if (runsWhole || statement.actsOnLoad) this.pending.set(statement, module);
    if (module.top) return;
    this.run.set(file, [{ start: 0, end: Infinity }]);
    for (const { specifier } of module.uses) this.take(module, { specifier, name: '*' });
  }

  finish(): Map<string, Span[]> {
    for (const [statement, module] of this.pending) {
      this.run.set(module.file, [...(this.run.get(module.file) ?? []), statement]);
      for (const name of statement.mentions) this.follow(module, name);
      for (const { specifier, kind, isTypeOnly } of module.uses) {
        if (kind === 'static' || isTypeOnly) continue;
        const names = TAKEN_BY_NAME.includes(kind) ? ['default', ...statement.mentions] : ['*'];
        for (const name of names) this.take(module, { specifier, name });
      }
    }
    return this.run;
  }

  private follow(module: Module, local: string): void {
    for (const { statement } of module.declaring.get(local) ?? []) this.pending.set(statement, module);
    const binding = module.top?.imports.get(local);
    if (binding) this.take(module, binding);
  }

  private take(importer: Module, { specifier, name }: Binding): void {
    for (const file of this.graph.resolve(specifier, importer.file) ?? []) {
      const key = `${file}\0${name}`;
      if (this.taken.has(key)) continue;
      this.taken.add(key);
      const module = this.moduleOf(file);
      const { exports = new Map<string, string | Binding>(), starExports = [] } = module.top ?? {};
      for (const source of name === '*' ? exports.values() : [exports.get(name)]) {
        if (typeof source === 'string') this.follow(module, source);
        else if (source) this.take(module, source);
      }
      if (!exports.has(name)) for (const star of starExports) this.take(module, { specifier: star, name });
    }
  }
}
