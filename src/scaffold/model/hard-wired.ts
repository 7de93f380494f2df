// What the subject imports and must not really use. No parameter lets a test swap it, so its module is mocked.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { ts } from '@ts-morph/common';
import { sortBy } from '../../domain/collections.js';
import type { Copy } from '../../domain/calls/copy.js';
import { findPackage, packageNameIn, readManifest } from '../../project/packages.js';
import type { FunctionShape } from '../explore/plan.js';
import { ioGlobalAt } from '../../types/io.js';
import { basesOf } from './bases.js';
import { isInBaseClause, isRunOnImport, whyDisabled, whyFaked, whyUnloadable } from './mock-reasons.js';
import { ModuleMocks, pathWithin, useOf, type ModuleMock, type Use } from './module-mocks.js';
import type { Names } from './names.js';
import { callOf, chainFrom, findAll, findInCode, isReference } from '../../types/nodes.js';
import { ioOfImport } from '../../types/package-io.js';
import { isWithin } from '../../types/reach.js';
import type { Shapes } from './shapes.js';
import { FAKEABLE_GLOBALS, MEASURING_GLOBALS } from './targets.js';

export type { ModuleMock };

export interface HardWired {
  modules: ModuleMock[];
  /** The faked functions, by the expression for each in the test file. */
  functions: Record<string, FunctionShape>;
  /** Those of them that are replaced where they stand, as a global is. */
  inPlace: string[];
  /** The modules that should be mocked, where the project has no means to. */
  unmocked?: string[];
  /** Statements that give the test file the fakes which the subject's module got on import. */
  handles: string[];
  /** Packages that must be imported before all else. */
  preloads: string[];
}

const PACKAGE = /^(@[\w-]+\/)?\w/;
const NEEDS_METADATA = /^(tsyringe|typedi|inversify|class-transformer|type-graphql|routing-controllers)$/;

/** `ownCode` is what the tests are for, and `file` the module that they import. */
export function findHardWired(shapes: Shapes, file: ts.SourceFile, ownCode: ts.Node[]): HardWired {
  const { program } = shapes;
  const mocks = new ModuleMocks(shapes);
  const bases = ownCode.filter(ts.isClassLike).flatMap((subject) => basesOf(program, subject));
  // A base class is part of the subject. Its file stays real, and what that file uses on import is mocked instead.
  const ownFiles = new Set([file, ...bases.map((base) => base.getSourceFile())]);
  const ownNames = findInCode(ownCode, isReference).filter((name) => !isOverriddenDefault(name));

  const faked = new Set<ts.Node>();
  const fake = (names: ts.Identifier[], why: typeof whyFaked): void => {
    for (const use of usesIn(shapes, names)) {
      const reason = why(shapes, use.name);
      if (!reason || use.origin.from === program.pathOf(file)) continue;
      mocks.standIn(mocks.mock(use.origin, reason), use, true);
      faked.add(use.name);
    }
  };
  fake([...new Set([...findInCode([...ownFiles], isReference).filter(isRunOnImport), ...ownNames])], whyFaked);
  fake(findInCode([file, ...bases].flatMap(decoratorsIn), isReference), whyDisabled);

  const inPlace = fakeGlobals(shapes, ownNames, mocks);

  const isRun = ({ name }: Use): boolean => shapes.usage.code.some((node) => isWithin(name, node));
  const loaded = new Set([file]);
  for (const importer of loaded) {
    for (const target of loadImports(shapes, importer, ownFiles, mocks)) loaded.add(target);
    const names = findInCode([importer, ...decoratorsIn(importer)], isReference).filter((name) => !faked.has(name));
    for (const use of usesIn(shapes, names)) {
      const mock = mocks.modules.get(use.origin.from);
      if (!mock) continue;
      const real = mock.isPackage ? undefined : program.file(mock.from);
      const isLoadable = real
        ? ownFiles.has(real) || !whyUnloadable(shapes, real, importer)
        : /^(pure|io)$/.test(ioOfImport(mock.from, '', importer.fileName));
      // I/O that no test reaches is no reason to load its package.
      const isIdle =
        mock.isPackage &&
        !isRun(use) &&
        !isRunOnImport(use.name) &&
        !isBuiltin(mock.from) &&
        shapes.io.ofReference(use.name);
      if (isLoadable && !isIdle && !isReplaced(mock, use)) {
        mock.keepsOthers = true;
        if (real) loaded.add(real);
      } else mocks.standIn(mock, use, isRun(use));
    }
  }
  // Packages use builtins too, and need the rest of them.
  for (const mock of mocks.modules.values()) mock.keepsOthers ||= isBuiltin(mock.from);
  keepForDependents(shapes, [...loaded], mocks);
  return {
    // Where mocks are not hoisted, a module that is really loaded must find the others in place.
    modules: sortBy(mocks.modules.values(), ({ keepsOthers, isPackage }) => keepsOthers && !isPackage),
    functions: Object.fromEntries([...mocks.calls].map(([code, calls]) => [code, shapes.answers.ofCalls(calls)])),
    inPlace,
    handles: mocks.handles,
    preloads: preloadsFor(shapes, file, [...loaded]),
  };
}

/** The test's own values may be members of an enum from a mocked module, which the mock must then have. */
export function keepEnums(modules: ModuleMock[], names: Names, members: Map<string, Copy>): void {
  for (const [code, value] of members) {
    const [local = '', member = ''] = code.split('.');
    const origin = names.imports.get(local);
    const mock = modules.find(({ from, keepsOthers }) => from === origin?.from && !keepsOthers);
    if (origin) mock?.members.set(pathWithin(origin, [member]), { kind: 'value', code: JSON.stringify(value) });
  }
}

/** A package that is really loaded needs all of a mocked one that it depends on. */
function keepForDependents({ io }: Shapes, loaded: ts.SourceFile[], { modules }: ModuleMocks): void {
  for (const importer of loaded) {
    const dependencies = io.loadedBy(importer).flatMap(({ specifier, target }) => {
      const isReal = !target && PACKAGE.test(specifier) && modules.get(specifier)?.keepsOthers !== false;
      const folder = isReal && findPackage(path.dirname(importer.fileName), packageNameIn(specifier));
      return folder ? Object.keys(readManifest(folder).dependencies ?? {}) : [];
    });
    for (const mock of dependencies.flatMap((name) => modules.get(name) ?? []))
      mock.keepsOthers ||= ioOfImport(mock.from, '', importer.fileName) === 'io';
  }
}

function usesIn(shapes: Shapes, names: ts.Identifier[]): Use[] {
  return names.flatMap((name) => useOf(shapes, name) ?? []);
}

function fakeGlobals({ program }: Shapes, names: ts.Identifier[], mocks: ModuleMocks): string[] {
  const globals = names.flatMap((name) => {
    const { whole } = chainFrom(name);
    const global = ioGlobalAt(name) ?? whole.getText();
    const call = callOf(whole);
    if (!call || ![...FAKEABLE_GLOBALS, ...MEASURING_GLOBALS].includes(global)) return [];
    if (program.checker.getSymbolAtLocation(name)?.declarations?.some((node) => program.isReadable(node))) return [];
    mocks.noteCalls(global, [call]);
    return global;
  });
  return [...new Set(globals)];
}

/** The default of a constructor's parameter, as in `store = new Store()`, never runs: the set-up gives a value. */
function isOverriddenDefault(name: ts.Identifier): boolean {
  const made = callOf(chainFrom(name).whole);
  return made !== undefined && ts.isParameter(made.parent) && ts.isConstructorDeclaration(made.parent.parent);
}

/** Whether the mock has taken the place of the export that is used, in whole or in part. */
function isReplaced({ members }: ModuleMock, { name, path: used }: Use): boolean {
  const [exported] = used.split('.');
  return !isInBaseClause(name) && [...members.keys()].some((dotted) => dotted.split('.')[0] === exported);
}

function decoratorsIn(node: ts.Node): ts.Node[] {
  return findAll(node, ts.isDecorator).map(({ expression }) => expression);
}

/** The project files that `importer` really loads. One that must not run, or a package that cannot load here, is mocked. */
function loadImports(
  shapes: Shapes,
  importer: ts.SourceFile,
  ownFiles: Set<ts.SourceFile>,
  mocks: ModuleMocks,
): ts.SourceFile[] {
  const { program, io } = shapes;
  return io.loadedBy(importer).flatMap(({ specifier, target }) => {
    if (target) {
      const from = program.pathOf(target);
      const reason = from && !ownFiles.has(target) ? whyUnloadable(shapes, target, importer) : undefined;
      if (from && reason) mocks.mock({ from, isPackage: false }, reason);
      return mocks.modules.has(from ?? '') ? [] : target;
    }
    const packageIo = PACKAGE.test(specifier) ? ioOfImport(specifier, '', importer.fileName) : undefined;
    if (packageIo === 'native') mocks.mock({ from: specifier, isPackage: true }, 'loads a native addon');
    if (packageIo === 'missing' && program.resolveModule(specifier, program.pathOf(importer) ?? ''))
      mocks.mock({ from: specifier, isPackage: true }, 'exists only at run time');
    return [];
  });
}

/** A program imports `reflect-metadata` in its entry file, which a test never loads. */
function preloadsFor({ program, io }: Shapes, file: ts.SourceFile, loaded: ts.SourceFile[]): string[] {
  const specifiers = loaded.flatMap((importer) => io.loadedBy(importer)).map(({ specifier }) => specifier);
  const usesReflect = loaded.some((importer) =>
    findInCode([importer], ts.isPropertyAccessExpression).some(
      ({ expression, name }) => name.text.includes('Metadata') && expression.getText() === 'Reflect',
    ),
  );
  const isNeeded = usesReflect || specifiers.some((specifier) => NEEDS_METADATA.test(specifier));
  const isLoaded = io.loadedBy(file).some(({ specifier }) => /^(reflect-metadata|@nestjs\/.*)$/.test(specifier));
  const isInstalled = program.resolveModule('reflect-metadata', program.pathOf(file) ?? '') !== undefined;
  return isNeeded && !isLoaded && isInstalled ? ['reflect-metadata'] : [];
}
