import type { File } from '@babel/types';
import type { Program } from '../types/program.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import type { MutatedProject } from '../engine/mutated-project.js';
import type { Mutant } from '../domain/mutant.js';
import { importedNames, parseCode, t, walk } from '../syntax/tree.js';
import { findTestBlocks, type WrittenBlock } from '../syntax/test-blocks.js';
import type { RunResult } from '../runtime/protocol.js';
import { addImports } from '../edit/imports.js';
import { formatNested, formatterFor } from '../edit/format.js';
import type { Style } from '../scaffold/style.js';
import { applySplices, type Edit } from '../edit/splices.js';

/** One test file in the snapshot, on which edits are tried. An edit is kept only if it is shown to work. */
export class Workbench {
  readonly path: string;
  readonly original: string;
  readonly ast: File;
  readonly blocks: WrittenBlock[];
  /** The ids of the mutants that the kept edits kill. */
  readonly killed = new Set<string>();
  private edits: Edit[] = [];
  private readonly format: (code: string) => Promise<string>;
  private isFormatted: Promise<boolean> | undefined;
  private oldErrors: Set<string> | undefined;

  /** `guarded` are the mutants that this file killed before, none of which may come back. */
  constructor(
    readonly mutated: MutatedProject,
    readonly clean: CleanFile,
    readonly style: Style,
    private readonly guarded: Mutant[],
    private readonly program: () => Promise<Program>,
    /** Check types and earlier kills for each edit, rather than once for all. */
    private readonly isThorough: boolean,
  ) {
    this.path = clean.file.path;
    this.original = mutated.texts.get(this.path) ?? '';
    this.ast = parseCode(this.path, this.original);
    this.blocks = findTestBlocks(this.ast);
    const format = formatterFor(mutated.project.root, this.original);
    this.format = (code) => format(this.path, code);
  }

  /** Formats statements to stand at `indent`, with the file's line ends. */
  async formatAt(code: string, indent: string, depth: number): Promise<string> {
    const lines = (await formatNested(this.format, code, depth)).split(/\r?\n/);
    const own = /^[ \t]*/.exec(lines[0] ?? '')?.[0] ?? '';
    return lines
      .map((line) => (line.startsWith(own) && line !== '' ? indent + line.slice(own.length) : line))
      .join(this.lineEnd);
  }

  get lineEnd(): string {
    return this.original.includes('\r\n') ? '\r\n' : '\n';
  }

  /** Keeps the edit if the tests still pass with it and it kills any of `targets`. Gives those that it kills. */
  async attempt(edit: Edit, targets: Mutant[]): Promise<Mutant[]> {
    const text = await this.load([...this.edits, edit]);
    if (text === undefined || !(await this.passes(edit))) return [];
    const killed: Mutant[] = [];
    for (const mutant of targets) if (await this.kills(mutant, edit)) killed.push(mutant);
    if (killed.length === 0 || !(await this.passes(edit)) || (this.isThorough && !(await this.isSound(text))))
      return [];
    this.edits = [...this.edits, edit];
    for (const { id } of killed) this.killed.add(id);
    return killed;
  }

  /** Runs the file twice with an edit that is not to be kept. */
  async observe(edit: Edit): Promise<RunResult[]> {
    return (await this.load([...this.edits, edit])) === undefined ? [] : [await this.run(edit), await this.run(edit)];
  }

  /** The repaired text. Nothing when the edits together break the types or let a mutant back. */
  async finish(): Promise<string | undefined> {
    const text = (await this.load(this.edits)) as string;
    const all = { splices: [], runsNewCode: this.edits.some(({ runsNewCode }) => runsNewCode) };
    return this.edits.length === 0 || ((await this.passes(all)) && (await this.isSound(text))) ? text : undefined;
  }

  async restore(): Promise<void> {
    await this.mutated.rewrite(this.path, this.original);
  }

  private async isSound(text: string): Promise<boolean> {
    if (this.style.isTypeScript && /\.[cm]?tsx?$/.test(this.path)) {
      const program = await this.program();
      const old = (this.oldErrors ??= new Set(
        program.typeErrors({ [this.path]: this.original }).map(({ message }) => message),
      ));
      if (program.typeErrors({ [this.path]: text }).some(({ message }) => !old.has(message))) return false;
    }
    const all = { splices: [], runsNewCode: true };
    for (const mutant of this.mutated.mutants.filter(
      (candidate) => this.guarded.includes(candidate) || this.killed.has(candidate.id),
    )) {
      if ((await this.run(this.clean.doesIo ? { splices: [] } : all, mutant)).outcome === 'passed') return false;
    }
    return true;
  }

  private async passes(edit: Edit): Promise<boolean> {
    const { outcome, io } = await this.run(edit);
    return outcome === 'passed' && !(edit.runsNewCode && io.length > 0);
  }

  private async kills(mutant: Mutant, edit: Edit): Promise<boolean> {
    const { outcome, reached, io } = await this.run(edit, mutant);
    return outcome !== 'passed' && reached && !(edit.runsNewCode && io.length > 0);
  }

  private run({ runsNewCode }: Edit, mutant?: Mutant): Promise<RunResult> {
    const { clean, mutated } = this;
    const guarded = runsNewCode === true || (!clean.doesIo && this.edits.some((edit) => edit.runsNewCode));
    // A new test shifts the indexes of the flaky ones, so none is excused here.
    const request = clean.request({ mutant: mutant?.id, bail: true, record: undefined, flaky: [], guarded });
    return mutated.lanes[0].run(request, 3 * clean.first.ms + 2 * mutated.suite.testTimeoutMs + 60_000);
  }

  private async load(edits: Edit[]): Promise<string | undefined> {
    const spliced = applySplices(
      this.original,
      edits.flatMap(({ splices }) => splices),
    );
    if (spliced === undefined) return undefined;
    const imports = edits.flatMap((edit) => edit.imports ?? []);
    const wanted = [...new Map(imports.map((entry) => [entry.local, entry])).values()];
    const orphans = unusedImports(parseCode(this.path, spliced)).filter(
      (name) => !unusedImports(this.ast).includes(name),
    );
    const edited = addImports(this.path, spliced, wanted, this.style.modules, orphans);
    this.isFormatted ??= this.format(this.original).then((formatted) => formatted === this.original);
    const text = edits.length > 0 && (await this.isFormatted) ? await this.format(edited) : edited;
    await this.mutated.rewrite(this.path, text);
    return text;
  }
}

function unusedImports(ast: File): string[] {
  const used = new Set<string>();
  walk(ast.program, (node) => {
    if (t.isImportDeclaration(node)) return 'skip';
    if (t.isIdentifier(node) || t.isJSXIdentifier(node)) used.add(node.name);
  });
  return [...importedNames(ast).keys()].filter((name) => !used.has(name));
}
