import type { Mutant } from '../domain/mutant.js';
import { combine, importing, NO_EDIT, type Edit } from '../edit/edit.js';
import { Editor } from '../edit/editor.js';
import { formatterFor } from '../edit/format.js';
import type { MutatedProject } from '../engine/mutated-project.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import type { RunRequest, RunResult } from '../runtime/protocol.js';
import { effectImports, libraryImports } from '../scaffold/api-imports.js';
import type { Style } from '../scaffold/style.js';
import { t } from '../syntax/babel-types.js';
import { scopesOf } from '../syntax/scopes.js';
import { findTestBlocks, testNamed, type WrittenBlock } from '../syntax/test-blocks.js';
import type { Program } from '../types/program.js';

export interface RegressionChecks {
  /** The mutants that the file killed before any edit. Each must stay killed. */
  earlierKills: Mutant[];
  program: () => Promise<Program>;
  /** Check types and earlier kills after each edit, and not only once for all. */
  afterEachEdit: boolean;
}

export interface TrialOptions {
  /** The edit lets code run that the tests did not run before, so it is tried under the guard. */
  runsNewCode: boolean;
}

/** One test file in the snapshot, on which edits are tried. An edit is kept only if it is shown to work. */
export class FileUnderRepair {
  readonly path: string;
  readonly editor: Editor;
  /** The ids of the mutants that the kept edits kill. */
  readonly killed = new Set<string>();
  private readonly blocks: WrittenBlock[];
  private kept = NO_EDIT;
  private keptRunsNewCode = false;
  private oldTypeErrors: Set<string> | undefined;

  constructor(
    readonly mutated: MutatedProject,
    readonly clean: CleanFile,
    readonly style: Style,
    private readonly checks: RegressionChecks,
  ) {
    this.path = clean.file.path;
    const original = mutated.texts.get(this.path) ?? '';
    const format = formatterFor(mutated.project.root, original);
    this.editor = new Editor(this.path, original, style.modules, (code) => format(this.path, code));
    this.blocks = findTestBlocks(this.editor.ast);
  }

  /** The written test that ran at this index in the clean run. */
  testAt(index: number): WrittenBlock | undefined {
    return testNamed(this.blocks, this.clean.testName(index) ?? '');
  }

  /** The written tests, in the order of the text. */
  get tests(): WrittenBlock[] {
    return this.blocks.filter(({ kind }) => kind === 'test');
  }

  /** Imports the names of the mock and assertion libraries that `code` uses, unless the file gets them in its own way. */
  importsFor(code: string): Edit {
    const { style, editor } = this;
    // Whatever gives the file's other assertions their `should` serves the new one too.
    const effects = effectImports(style, editor.original).length > 0 ? [] : effectImports(style, code);
    const named = libraryImports(style, code).filter(({ local }) => !style.write.imports || !this.hasName(local));
    return importing(...named, ...effects);
  }

  /** Keeps the edit if the tests still pass with it and it kills any of `targets`. Tells whether it was kept. */
  async tryEdit(edit: Edit, targets: Mutant[], options: TrialOptions): Promise<boolean> {
    const text = await this.writeToSnapshot(edit);
    if (text === undefined || (this.checks.afterEachEdit && (await this.hasNewTypeErrors(text)))) return false;
    if (!(await this.passes(options))) return false;
    const killed: Mutant[] = [];
    for (const mutant of targets) if (await this.kills(mutant, options)) killed.push(mutant);
    // A second pass shows that the failures came from the mutants, and not from state that a run left behind.
    if (killed.length === 0 || !(await this.passes(options))) return false;
    if (this.checks.afterEachEdit && (await this.revivesMutant())) return false;
    this.kept = combine(this.kept, edit);
    this.keptRunsNewCode ||= options.runsNewCode;
    for (const { id } of killed) this.killed.add(id);
    return true;
  }

  /** Keeps an edit that is to kill nothing, if the tests pass with it and it compiles. Tells whether it was kept. */
  async keepIfPasses(edit: Edit, options: TrialOptions): Promise<boolean> {
    if (!(await this.compiles(edit))) return false;
    await this.writeToSnapshot(edit);
    if (!(await this.passes(options)) || (this.checks.afterEachEdit && (await this.revivesMutant()))) return false;
    this.kept = combine(this.kept, edit);
    this.keptRunsNewCode ||= options.runsNewCode;
    return true;
  }

  /** Whether the edit goes with the kept ones, and brings no new type error. */
  async compiles(edit: Edit): Promise<boolean> {
    const text = await this.editor.apply(combine(this.kept, edit));
    return text !== undefined && !(await this.hasNewTypeErrors(text));
  }

  /** Whether the file or a kept edit has a test with that title. */
  hasTestTitled(title: string): boolean {
    const isWritten = this.blocks.some(({ titles }) => titles.at(-1) === title);
    return isWritten || this.kept.splices.some(({ text }) => text.replaceAll('\\', '').includes(title));
  }

  /** Runs the file with an edit that is not to be kept, under the guard: once for each mutant, or gap, in `mutants`. */
  async observe(edit: Edit, mutants: (Mutant | undefined)[]): Promise<RunResult[]> {
    if ((await this.writeToSnapshot(edit)) === undefined) return [];
    const runs: RunResult[] = [];
    for (const mutant of mutants)
      runs.push(await this.run({ runsNewCode: true }, mutant, mutant ? 'calls' : 'answers'));
    return runs;
  }

  /** The repaired text. Nothing when the edits together fail, break the types or let a mutant survive again. */
  async finish(): Promise<string | undefined> {
    const text = (await this.writeToSnapshot(NO_EDIT)) as string;
    if (this.kept === NO_EDIT) return text;
    const passes = await this.passes({ runsNewCode: this.keptRunsNewCode });
    return passes && !(await this.hasNewTypeErrors(text)) && !(await this.revivesMutant()) ? text : undefined;
  }

  async restore(): Promise<void> {
    await this.mutated.rewrite(this.path, this.editor.original);
  }

  private hasName(name: string): boolean {
    const { ast } = this.editor;
    const declares = ast.program.body.some((statement) => Object.hasOwn(t.getBindingIdentifiers(statement), name));
    return declares || scopesOf(ast).freeNames().has(name);
  }

  private async revivesMutant(): Promise<boolean> {
    const mustStayKilled = this.mutated.mutants.filter(
      (mutant) => this.checks.earlierKills.includes(mutant) || this.killed.has(mutant.id),
    );
    for (const mutant of mustStayKilled) {
      // The guard would stop a file that does I/O of its own, and so fake a kill.
      const { outcome } = await this.run({ runsNewCode: !this.clean.doesIo }, mutant);
      if (outcome === 'passed') return true;
    }
    return false;
  }

  private async hasNewTypeErrors(text: string): Promise<boolean> {
    if (!this.style.isTypeScript || !/\.[cm]?tsx?$/.test(this.path)) return false;
    const program = await this.checks.program();
    const errorsIn = (code: string): string[] =>
      program.typeErrors({ [this.path]: code }).map(({ message }) => message);
    const old = (this.oldTypeErrors ??= new Set(errorsIn(this.editor.original)));
    return errorsIn(text).some((message) => !old.has(message));
  }

  private async passes(options: TrialOptions): Promise<boolean> {
    const { outcome, io } = await this.run(options);
    return outcome === 'passed' && !(options.runsNewCode && io.length > 0);
  }

  private async kills(mutant: Mutant, options: TrialOptions): Promise<boolean> {
    const { outcome, reached, io } = await this.run(options, mutant);
    return outcome !== 'passed' && reached && !(options.runsNewCode && io.length > 0);
  }

  private run({ runsNewCode }: TrialOptions, mutant?: Mutant, record?: RunRequest['record']): Promise<RunResult> {
    const { clean, mutated } = this;
    const guarded = runsNewCode || (this.keptRunsNewCode && !clean.doesIo);
    // A new test shifts the indexes of the flaky ones, so none is excused here.
    const request = clean.request({ mutant: mutant?.id, bail: true, record, flaky: [], guarded });
    return mutated.lanes[0].run(request, 3 * clean.first.ms + 2 * mutated.suite.testTimeoutMs + 60_000);
  }

  /** Writes the file with the kept edits and one more. Gives its text, or nothing when the edits overlap. */
  private async writeToSnapshot(edit: Edit): Promise<string | undefined> {
    const text = await this.editor.apply(combine(this.kept, edit));
    if (text !== undefined) await this.mutated.rewrite(this.path, text);
    return text;
  }
}
