// How this project writes its tests and its imports.
import path from 'node:path';
import { adapterOf } from '../engine/runners/adapters.js';
import type { MockWriter, ModuleFormat } from '../syntax/dialects/dialect.js';
import { readOutline, type Outline } from '../syntax/imports.js';
import type { Invocation, Project } from '../project/project.js';
import { hasOldDefaults, tsconfigOfTest, type Tsconfig } from '../project/covering-tsconfig.js';
import { TEST_FILE } from '../project/file-names.js';
import { readText } from '../project/text.js';
import { writtenDialect } from '../project/written-dialect.js';
import { specifierStyle } from './specifiers.js';

export interface Style {
  /** The name under which the mock library is in scope. */
  api: string;
  /** Where `describe` and `expect` are imported from. Missing when they are globals. */
  apiModule: string | undefined;
  isTypeScript: boolean;
  modules: ModuleFormat;
  /** Whether the compiler leaves a CommonJS package without a default export, as it does without `esModuleInterop`. */
  lacksInterop?: boolean;
  /** Spells mocks, answers and assertions. */
  write: MockWriter;
  /** How `importer` would import the project file. */
  specifierOf: (file: string, importer: string) => string;
}

const TESTS_SAMPLED = 20;

export function styleOf(project: Project, runner: Invocation, source: string, test = source): Style {
  const outlineOf = (file: string): Outline => readOutline(readText(path.join(project.root, file)), file);
  const outline = outlineOf(source);
  const tests = project.files
    .filter((file) => TEST_FILE.test(file) && /\.[cm]?[jt]sx?$/.test(file))
    .slice(0, TESTS_SAMPLED)
    .map(outlineOf);
  const uses = [outline, ...tests]
    .flatMap(({ imports }) => imports)
    .filter(({ kind }) => kind === 'static' || kind === 'require');
  const specifiers = uses.map(({ specifier }) => specifier);
  const tsconfig = tsconfigOfTest(project.root, test);
  const options = tsconfig?.options ?? {};
  const isTypeScript = /\.[cm]?tsx?$/.test(source);
  const { dialect: usual, conventions } = adapterOf(runner);
  const dialect = writtenDialect(project, usual, test);
  const { hasGlobals, modules } = conventions(project, runner, {
    isTypeScript,
    hasModuleSyntax: outline.hasModuleSyntax,
    hasOtherTests: tests.length > 0,
    types: options.types ?? (hasOldDefaults(project.root) ? undefined : []),
  });
  const { api, apiModule } = dialect.write;
  const testsImportIt = specifiers.filter((specifier) => specifier === apiModule).length * 2 > tests.length;
  return {
    api,
    write: dialect.write,
    apiModule: hasGlobals && !testsImportIt ? undefined : apiModule,
    isTypeScript,
    modules,
    lacksInterop: isTypeScript && tsconfig !== undefined && lacksInterop(options, hasOldDefaults(project.root)),
    specifierOf: specifierStyle(project, uses, tsconfig),
  };
}

function lacksInterop({ esModuleInterop, module = 'commonjs' }: Tsconfig['options'], isOld: boolean): boolean {
  return module.toLowerCase() === 'commonjs' && !(esModuleInterop ?? !isOld);
}
