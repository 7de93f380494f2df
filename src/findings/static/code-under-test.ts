import type { ts } from '@ts-morph/common';
import { memoize } from '../../domain/collections.js';
import { outlineOf } from '../../project/outlines.js';
import { contains, spanOf, type Span } from '../../syntax/tree.js';
import { namesRunBy } from '../../types/code-run.js';
import { lineAt } from '../../types/nodes.js';
import type { Program } from '../../types/program.js';
import { callsTo, useOfMissing } from '../../types/real-uses.js';
import { usesOfAnswer, type ValueUse } from '../../types/value-uses.js';
import type { FileDoubles } from './file-doubles.js';
import type { Imitation } from './imitations.js';
import type { TestCase } from './test-cases.js';

/** The production code that may meet the doubles of one file. Loads the compiler, so import it on demand. */
export class CodeUnderTest {
  /** The names in the production code that one test leads to, or that any does. */
  private readonly namesFor = memoize((test: TestCase | undefined): ts.MemberName[] => {
    const { file } = this.doubles.code;
    if (this.tests.length === 0) return this.users().flatMap((user) => this.namesRunBy(user, []));
    const others = test ? this.tests.filter((other) => other !== test) : [];
    return this.namesRunBy(
      file,
      others.map(({ body }) => spanOf(body)),
    );
  });

  constructor(
    private readonly program: Program,
    private readonly doubles: FileDoubles,
    private readonly tests: TestCase[],
  ) {}

  /** What each call to the real function does with an answer, or its `field`. One that is given within a test holds for that test. */
  usesAtEachCall(real: ts.Type, key: string | undefined, givenAt?: number, field?: string[]): ValueUse[][] {
    return callsTo(this.program, this.namesFor(this.testAt(givenAt)), real, key).map((call) =>
      usesOfAnswer(this.program, call, field),
    );
  }

  /** The `file:line` that counts on a member which only the double has. */
  placeThatNeeds({ original, keys, namedBy }: Imitation, holder: ts.Type): string | undefined {
    const { program, doubles } = this;
    const identityOf = (specifier: string, importer: string): string =>
      program.resolveModule(specifier, importer) ?? specifier.replace(/^node:/, '');
    const module =
      original.kind === 'module' && keys.length === 1 ? identityOf(original.specifier, doubles.code.file) : undefined;
    const use = useOfMissing(program, this.namesFor(this.testAt(namedBy?.start)), {
      holder,
      key: keys.at(-1) ?? '',
      isFromModule: (specifier, importer) => identityOf(specifier, importer) === module,
    });
    return use && `${program.pathOf(use)}:${lineAt(use)}`;
  }

  private testAt(offset: number | null | undefined): TestCase | undefined {
    const start = offset ?? -1;
    return this.tests.find(({ body }) => contains(spanOf(body), { start, end: start }));
  }

  /** The file itself, and the test code that takes its doubles: by importing it, or by mocking what it stands for. */
  private users(): string[] {
    const { codebase, code } = this.doubles;
    const takesDoubles = (user: string): boolean =>
      code.file.includes('__mocks__/')
        ? this.mockedBy(user).some(
            (mocked) => mocked === code.file || codebase.graph.importsOf(mocked).includes(code.file),
          )
        : codebase.graph.namedFrom([user]).has(code.file);
    const loaded = this.program.ownFiles.flatMap((source) => this.program.pathOf(source) ?? []);
    return loaded.filter((file) => file === code.file || (codebase.roleOf(file) === 'test' && takesDoubles(file)));
  }

  private namesRunBy(file: string, without: Span[]): ts.MemberName[] {
    const mocked = this.mockedBy(file);
    const names = namesRunBy(this.program, { file, without, isReal: (other) => !mocked.includes(other) });
    return names.filter((name) => this.doubles.codebase.roleOf(this.program.pathOf(name) ?? '') === 'source');
  }

  private mockedBy(file: string): string[] {
    const { project, graph } = this.doubles.codebase;
    return outlineOf(project, file)
      .imports.filter(({ kind }) => kind === 'module-mock')
      .flatMap(({ specifier }) => graph.resolve(specifier, file) ?? []);
  }
}
