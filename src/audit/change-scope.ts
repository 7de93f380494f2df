// What an audit of a change looks at: the changed lines, and the code that its changed tests cover or used to cover.
import path from 'node:path';
import type { Finding } from '../domain/finding.js';
import type { CallSite } from '../engine/instrument/call-sites.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import type { Mutant } from '../domain/mutant.js';
import { addedLines, compareLines, touches } from '../project/changed-lines.js';
import type { Change } from '../project/changes.js';
import { codeInUse } from '../project/code-in-use.js';
import { importGraphOf, type ImportGraph } from '../project/import-graph.js';
import { specifiersIn } from '../syntax/imports.js';
import type { Project } from '../project/project.js';
import { rolesIn } from '../project/roles.js';
import { isNamedAfter, TEST_FILE } from '../project/file-names.js';
import type { Scope } from '../project/scope.js';
import { readText } from '../project/text.js';
import type { RunResult } from '../runtime/protocol.js';
import { changedEntries, coveredByEntries, testFileOf } from './changed-snapshots.js';
import { coveredBy, findChangedTests, type ChangedTests } from './changed-tests.js';

/** Whether a change concerns a mutant, or a call. The tests' coverage knows it by `id`. */
export type IsChosen = (code: Pick<Mutant, 'id' | 'file' | 'location'> & { mutatorName?: string }) => boolean;

export class ChangeScope {
  /** The files that may hold a mutant that the change concerns. */
  readonly scope: Scope;
  /** The changed test files as they were before the change, under other names. Running them shows what they used to cover. */
  readonly formerTests: Record<string, string> = {};
  readonly changedTestCode: string[] = [];
  /** The changed lines of each file. */
  readonly lines = new Map<string, Set<number>>();
  private readonly tests = new Map<string, ChangedTests>();
  /** For each test file, the titles of its snapshots that have changed. */
  private readonly snapshots = new Map<string, string[]>();

  private readonly graph: ImportGraph;

  constructor(project: Project, whole: Scope, changes: Change[]) {
    const roleOf = rolesIn(project);
    const graph = (this.graph = importGraphOf(project));
    const read = (file: string | undefined): string =>
      file === undefined ? '' : readText(path.join(project.root, file));
    const known = new Set(project.files);
    const entries: string[] = [];
    const shared: string[] = [];

    for (const change of changes.filter(({ path: file }) => file === undefined || known.has(file))) {
      const { path: file, oldPath } = change;
      const isTest = TEST_FILE.test(file ?? oldPath ?? '') && /\.[cm]?[jt]sx?$/.test(file ?? oldPath ?? '');
      if (!isTest && (file === undefined || (!whole.has(file) && roleOf(file) !== 'test'))) continue;
      const [before = '', ...others] = change.oldTexts();
      const after = read(file);
      if (file !== undefined) this.lines.set(file, addedLines([before, ...others], after));
      if (!isTest && whole.has(file ?? '')) continue;
      const { added, removed } = compareLines(before, after);
      if (added.size + removed.size === 0) continue;
      if (file !== undefined) this.changedTestCode.push(file);
      if (isTest)
        entries.push(
          ...this.noteTestChange(change, before, after).flatMap(
            (specifier) => graph.resolve(specifier, oldPath ?? '') ?? [],
          ),
        );
      else shared.push(...(file?.includes('__mocks__/') ? [file, file.replace('__mocks__/', '')] : [file as string]));
    }
    for (const test of shared.length > 0 ? project.files.filter((file) => TEST_FILE.test(file)) : []) {
      if (shared.some((file) => graph.namedFrom([test]).has(file))) this.tests.set(test, { all: [] });
    }
    const changedSource = [...whole.keys()].filter((file) => this.lines.has(file));
    for (const { path: file, oldTexts } of changes) {
      if (!file?.endsWith('.snap') || !known.has(file) || !known.has(testFileOf(file))) continue;
      // A snapshot that follows a change to the source asks no less than before, and the changed lines are in scope.
      const imported = graph.namedFrom([testFileOf(file)]);
      if (changedSource.some((source) => imported.has(source))) continue;
      const titles = changedEntries(oldTexts(), read(file));
      if (titles.length > 0) this.snapshots.set(testFileOf(file), titles);
    }
    const covered = graph.namedFrom([...entries, ...this.tests.keys(), ...this.snapshots.keys()]);
    const isChanged = (file: string): boolean => (this.lines.get(file)?.size ?? 0) > 0;
    const loaded = [...whole].filter(([file]) => covered.has(file) || isChanged(file));
    const tests = [...this.tests.keys(), ...this.snapshots.keys()];
    const mayRun = loaded.every(([file]) => isChanged(file))
      ? () => true
      : codeInUse(project, graph, tests, this.formerTests);
    this.scope = new Map(loaded.filter(([file]) => isChanged(file) || mayRun(file)));
  }

  /** The changed tests, and for each changed source file the tests named after it, or else those that import it. */
  nearestTests(paths: string[]): string[] {
    const nearest = (source: string): string[] => {
      const named = paths.filter((test) => isNamedAfter(test, source) && this.graph.reach([test]).has(source));
      return named.length > 0 ? named : paths.filter((test) => this.graph.importsOf(test).includes(source));
    };
    const isChanged = (test: string): boolean => this.tests.has(test) || this.snapshots.has(test);
    return [
      ...paths.filter(isChanged),
      ...[...this.scope.keys()].filter((file) => this.lines.has(file)).flatMap(nearest),
    ];
  }

  /** Whether a line of the call has changed. */
  touchesCall({ file, line, start, end }: CallSite, text: string): boolean {
    return touches(this.lines.get(file) ?? new Set(), line, line + text.slice(start, end).split('\n').length - 1);
  }

  /** Tells whether the change concerns a mutant or a call. `former` holds the runs of `formerTests`, by path. */
  selector(clean: CleanFile[], former: Map<string, RunResult>): IsChosen {
    const runs = [...clean.map(({ file, first }) => [file.path, first] as const), ...former];
    const covered = new Set(
      runs.flatMap(([file, run]) => {
        const withCalls = { ...run, coverage: { ...run.coverage, ...run.callCoverage } };
        return [
          ...coveredBy(this.tests.get(file), withCalls),
          ...coveredByEntries(this.snapshots.get(file) ?? [], withCalls),
        ];
      }),
    );
    return ({ id, file, location: { start, end }, mutatorName }) => {
      // Emptying a whole function is not about one changed line within it.
      const last = mutatorName === 'BlockStatement' ? start.line : end.line;
      return covered.has(id) || touches(this.lines.get(file) ?? new Set(), start.line, last);
    };
  }

  hasChanged(file: string, line: number): boolean {
    return this.lines.get(file)?.has(line) ?? false;
  }

  /** Whether a finding that has no mutants is about changed code. One about a test counts if that test changed. */
  concerns({ double }: Finding): boolean {
    return (
      this.hasChanged(double.file, double.line) ||
      (this.tests.get(double.file)?.blocks?.some(({ title }) => title.loc?.start.line === double.line) ?? false)
    );
  }

  /** Notes which tests of a file changed. If its former version has to be run, gives what that imports. */
  private noteTestChange({ path: file, oldPath }: Change, before: string, after: string): string[] {
    const { added, removed, afterRemoved } = compareLines(before, after);
    const now = file === undefined ? undefined : findChangedTests(file, after, added, afterRemoved);
    if (file !== undefined && now) this.tests.set(file, now);
    const isOnlyMore = removed.size === 0 && now?.blocks?.every(({ title }) => added.has(title.loc?.start.line ?? 0));
    if (oldPath === undefined || isOnlyMore) return [];
    const formerPath = path.posix.join(path.posix.dirname(oldPath), `tdd-former-${path.posix.basename(oldPath)}`);
    const former = findChangedTests(oldPath, before, removed, new Set());
    const alike = former.all.filter(({ titles }) =>
      now?.blocks?.some((block) => block.titles.join() === titles.join()),
    );
    this.formerTests[formerPath] = before;
    this.tests.set(formerPath, {
      all: former.all,
      blocks: former.blocks && (!now || now.blocks) ? [...former.blocks, ...alike] : undefined,
    });
    return specifiersIn(before, oldPath);
  }
}
