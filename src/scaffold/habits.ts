// What the project's own tests show of how a new one should be written.
import path from 'node:path';
import type { File, ImportDeclaration } from '@babel/types';
import { sortBy } from '../domain/collections.js';
import type { ImportStyle } from '../edit/render-imports.js';
import { CODE_FILE } from '../project/file-names.js';
import type { Project } from '../project/project.js';
import { rolesIn } from '../project/roles.js';
import { readText } from '../project/text.js';
import { readCompilerOptions } from '../project/tsconfig.js';
import { t } from '../syntax/babel-types.js';
import { readMockCall } from '../syntax/dialects/dialects.js';
import { dottedName, importedNames, isCall, parseCode, walk } from '../syntax/tree.js';
import type { FakingHabits } from './fakes/choose.js';

export interface Habits extends Omit<FakingHabits, 'hasSupportFile'> {
  keyword: 'it' | 'test';
  imports: ImportStyle;
  /** `I` where the project names its interfaces like `IUser`, which a lint rule then asks of every one. */
  interfacePrefix: string;
}

const FILES_SAMPLED = 30;
const SOURCES_SAMPLED = 10;
const SOURCES_SEARCHED = 200;
const MAY_MAKE_FAKES = /mock|\.fn\b|spyOn|-when|golevelup|moq|testdouble|substitute|suites|sinon/i;

/** The test code nearest to `testPath` counts, and none of another package, whose libraries may be out of reach. */
export function habitsOf(project: Project, source: string, testPath: string): Habits {
  const roleOf = rolesIn(project);
  const packages = project.files
    .filter((file) => file.endsWith('/package.json'))
    .map((file) => `${path.posix.dirname(file)}/`);
  const packageOf = (file: string): string => packages.filter((folder) => file.startsWith(folder)).join();
  const testCode = project.files.filter(
    (file) => CODE_FILE.test(file) && roleOf(file) === 'test' && packageOf(file) === packageOf(testPath),
  );
  const nearest = sortBy(testCode, (file) => path.posix.relative(testPath, file).split('../').length);
  const textOf = (file: string): string => readText(path.join(project.root, file));
  const faking: string[] = [];
  for (const file of nearest) if (faking.length < FILES_SAMPLED && MAY_MAKE_FAKES.test(textOf(file))) faking.push(file);
  const tests = [...new Set([...nearest.slice(0, FILES_SAMPLED), ...faking])].flatMap((file) => parse(project, file));
  const options: Record<string, unknown> = { ...readCompilerOptions(project.root) };
  const mustMarkTypes =
    ['verbatimModuleSyntax', 'preserveValueImports', 'importsNotUsedAsValues'].some((option) => options[option]) ||
    project.files.some((file) => /^biome\.jsonc?$/.test(file));
  const others = project.files.filter((file) => /\.[cm]?tsx?$/.test(file) && roleOf(file) === 'source');
  const sources = [source, ...others.slice(0, SOURCES_SAMPLED)].flatMap((file) => parse(project, file));
  const declaring = others.slice(0, SOURCES_SEARCHED).filter((file) => textOf(file).includes('interface '));
  const withInterfaces = declaring.slice(0, SOURCES_SAMPLED).flatMap((file) => parse(project, file));
  return { ...readHabits(tests, sources, mustMarkTypes), interfacePrefix: interfacePrefixIn(withInterfaces) };
}

export function readHabits(tests: File[], sources: File[], mustMarkTypes: boolean): Omit<Habits, 'interfacePrefix'> {
  let usesRunnerMocks = false;
  let testsOverIts = 0;
  for (const { program } of tests) {
    walk(program, (node) => {
      if (!isCall(node)) return;
      const [callee] = dottedName(node.callee)?.split('.') ?? [];
      testsOverIts += Number(callee === 'test') - Number(callee === 'it');
      usesRunnerMocks ||= ['mock', 'spy', 'library', 'module-mock'].includes(readMockCall(node)?.is ?? '');
    });
  }
  return {
    usesRunnerMocks,
    specifiers: tests.flatMap((test) => [
      ...new Set([...importedNames(test).values()].map(({ specifier }) => specifier)),
    ]),
    keyword: testsOverIts > 0 ? 'test' : 'it',
    imports: {
      types: typeImportsIn([...tests, ...sources].flatMap(importsOf), mustMarkTypes || tests.length === 0),
      ...orderIn(tests.map(importsOf)),
    },
  };
}

/** One interface without the prefix shows that no rule asks for it. Those that add to a package's are nested, and do not count. */
export function interfacePrefixIn(sources: File[]): string {
  const names = sources
    .flatMap(({ program }) => program.body)
    .map((statement) => (t.isExportNamedDeclaration(statement) ? statement.declaration : statement))
    .flatMap((node) => (t.isTSInterfaceDeclaration(node) ? node.id.name : []));
  return names.length > 1 && names.every((name) => /^I[A-Z]/.test(name)) ? 'I' : '';
}

/** Whether the code treats some answer as a promise, and does not merely await it. */
export function chainsPromises(project: Project, source: string): boolean {
  let isFound = false;
  for (const { program } of parse(project, source))
    walk(program, (node) => {
      isFound ||=
        t.isMemberExpression(node) &&
        ['then', 'catch', 'finally'].some((name) => t.isIdentifier(node.property, { name }));
    });
  return isFound;
}

function parse({ root }: Project, file: string): File[] {
  try {
    return [parseCode(file, readText(path.join(root, file)))];
  } catch {
    // A file that does not parse shows no habit.
    return [];
  }
}

function importsOf({ program }: File): ImportDeclaration[] {
  return program.body.filter((statement) => t.isImportDeclaration(statement));
}

function typeImportsIn(imports: ImportDeclaration[], mustMark: boolean): ImportStyle['types'] {
  const isInline = ({ specifiers }: ImportDeclaration): boolean =>
    specifiers.some((specifier) => t.isImportSpecifier(specifier) && specifier.importKind === 'type');
  if (imports.some(isInline)) return 'inline';
  if (imports.some(({ importKind }) => importKind === 'type')) return 'separate';
  // Code that imports by a TypeScript ending may run on Node's type stripping, which keeps every unmarked name.
  const mayBeStripped = imports.some(({ source }) => /\.[cm]?ts$/.test(source.value));
  return mustMark || mayBeStripped ? 'inline' : 'unmarked';
}

/** Each file votes with the places where a relative import and another one meet. */
function orderIn(files: ImportDeclaration[][]): Omit<ImportStyle, 'types'> {
  const isOwn = ({ source }: ImportDeclaration): boolean => /^(\.|[@~]\/|#|src\/)/.test(source.value);
  const borders = files.flatMap((imports) =>
    imports.slice(1).flatMap((below, index) => {
      const above = imports[index] as ImportDeclaration;
      const hasGap = (below.loc?.start.line ?? 0) - (above.loc?.end.line ?? 0) > 1;
      return isOwn(above) === isOwn(below) ? [] : [{ isOwnFirst: isOwn(above), hasGap }];
    }),
  );
  const isUsual = (count: number): boolean => count * 2 > borders.length;
  return {
    isOwnFirst: isUsual(borders.filter(({ isOwnFirst }) => isOwnFirst).length),
    hasGap: !isUsual(borders.filter(({ hasGap }) => !hasGap).length),
  };
}
