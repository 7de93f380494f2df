// What the subject imports and must not really use. No parameter lets a test swap it, so its module is mocked.
import { isBuiltin } from 'node:module';
import { ts } from '@ts-morph/common';
import type { Copy } from '../../domain/calls/copy.js';
import type { FunctionShape } from '../explore/plan.js';
import { ioGlobalAt } from '../../types/io.js';
import type { Names, Origin } from './names.js';
import {
  callOf,
  chainFrom,
  findInCode,
  importOf,
  isErrorClass,
  isReference,
  readsEnvironment,
  type Call,
} from '../../types/nodes.js';
import { ioOfImport } from '../../types/package-io.js';
import type { Shapes } from './shapes.js';
import { FAKEABLE_GLOBALS } from './targets.js';

export interface ModuleMock extends Pick<Origin, 'from' | 'isPackage'> {
  why: string;
  /** What stands in its place, by the dotted path from the module. */
  members: Map<string, { kind: 'function' | 'class' | 'value'; code?: string }>;
  /** Whether its other exports are needed, and safe to load. */
  keepsOthers: boolean;
}

export interface HardWired {
  modules: ModuleMock[];
  /** The faked functions, by the expression for each in the test file. */
  functions: Record<string, FunctionShape>;
  globals: string[];
}

/** `ownCode` is what the tests are for, and `file` the module that they import. */
export function findHardWired(shapes: Shapes, file: ts.SourceFile, ownCode: ts.Node[]): HardWired {
  const { program, io, names } = shapes;
  const modules = new Map<string, ModuleMock>();
  const calls = new Map<string, Call[]>();
  const globals = new Set<string>();
  const mockOf = (origin: Pick<Origin, 'from' | 'isPackage'>, why: string): ModuleMock => {
    const mock = modules.get(origin.from) ?? {
      from: origin.from,
      isPackage: origin.isPackage,
      why,
      members: new Map(),
      keepsOthers: false,
    };
    modules.set(origin.from, mock);
    return mock;
  };
  const noteCall = (expression: string, call: Call): void =>
    void calls.set(expression, [...(calls.get(expression) ?? []), call]);

  for (const name of findInCode(ownCode, isReference)) {
    const { whole, names: chain } = chainFrom(name);
    const call = callOf(whole);
    const origin = originOf(shapes, name);
    const global =
      origin || program.symbolAt(name)?.declarations?.some((node) => program.isReadable(node))
        ? undefined
        : ioGlobalAt(name);
    if (global && call && FAKEABLE_GLOBALS.includes(global)) {
      globals.add(global);
      noteCall(global, call);
    }
    const isBase = ts.isExpressionWithTypeArguments(whole.parent);
    const reason = origin && (call ?? isBase) && (io.ofCode(whole) ?? (call && environmentBehind(shapes, call)));
    if (!origin || !reason || isErrorClass(program, name) || (isBase && !origin.isPackage)) continue;
    mockOf(origin, reason).members.set(pathWithin(origin, chain), { kind: isBase ? 'class' : 'function' });
    if (call) noteCall([names.forImport(origin, name.text), ...chain].join('.'), call);
  }

  const loaded = loadedFiles(shapes, file, modules, mockOf);
  for (const name of findInCode([...loaded, ...loaded.flatMap(decoratorsIn)], isReference))
    addOtherUse(shapes, name, modules);
  const functions = Object.fromEntries(
    [...calls].map(([expression, found]) => [expression, shapes.answers.ofCalls(found)]),
  );
  return { modules: [...modules.values()], functions, globals: [...globals] };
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

/** The base class, if it comes from a package that does I/O. */
export function mockedBaseOf({ io }: Shapes, declaration: ts.ClassLikeDeclaration): ts.Node | undefined {
  const base = declaration.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]
    ?.expression;
  const [name] = base ? findInCode([base], isReference) : [];
  const packageIo = name && io.packageOf(name)?.packageIo;
  return packageIo && packageIo !== 'pure' ? base : undefined;
}

/** A class that is configured by the environment behaves differently on each machine, if it can be built at all. */
function environmentBehind({ program }: Shapes, call: Call): string | undefined {
  const made = ts.isNewExpression(call) ? program.symbolAt(call.expression)?.valueDeclaration : undefined;
  return made && program.isReadable(made) && readsEnvironment(made) ? 'reads the environment' : undefined;
}

function decoratorsIn(node: ts.Node): ts.Node[] {
  const found: ts.Node[] = [];
  ts.forEachChild(
    node,
    (child) => void found.push(...(ts.isDecorator(child) ? [child.expression] : decoratorsIn(child))),
  );
  return found;
}

/** The project files that importing `file` loads. One that does I/O on import, or a package that cannot load here, is mocked. */
function loadedFiles(
  { program, io }: Shapes,
  file: ts.SourceFile,
  modules: Map<string, ModuleMock>,
  mockOf: (origin: Pick<Origin, 'from' | 'isPackage'>, why: string) => ModuleMock,
): ts.SourceFile[] {
  const loaded = new Set([file]);
  for (const importer of loaded) {
    for (const { specifier, target } of io.loadedBy(importer)) {
      const from = target && program.pathOf(target);
      const reason = target && from && target !== file ? io.ofTopLevel(target) : undefined;
      if (from && reason) mockOf({ from, isPackage: false }, `${reason} when it is imported`);
      else if (target && !modules.has(from ?? '')) loaded.add(target);
      const packageIo = target || !PACKAGE.test(specifier) ? undefined : ioOfImport(specifier, '', importer.fileName);
      if (packageIo === 'native') mockOf({ from: specifier, isPackage: true }, 'loads a native addon');
      if (packageIo === 'missing' && program.resolveModule(specifier, program.pathOf(importer) ?? ''))
        mockOf({ from: specifier, isPackage: true }, 'exists only at run time');
    }
  }
  return [...loaded];
}

const PACKAGE = /^(@[\w-]+\/)?\w/;

/** Another use of a mocked module gets the real export where the module can be loaded, and a stand-in where it cannot. */
function addOtherUse(shapes: Shapes, name: ts.Identifier, modules: Map<string, ModuleMock>): void {
  const { program, io } = shapes;
  const origin = originOf(shapes, name);
  const mock = origin && modules.get(origin.from);
  if (!origin || !mock) return;
  const { whole, names: chain } = chainFrom(name);
  const path = pathWithin(origin, chain);
  const file = origin.isPackage ? undefined : program.file(origin.from);
  const isLoadable = file
    ? !io.ofImport(file)
    : /^(pure|io)$/.test(ioOfImport(origin.from, '', name.getSourceFile().fileName));
  // Packages use builtins too, and need the rest of them.
  mock.keepsOthers ||= isBuiltin(origin.from) || (isLoadable && !mock.members.has(path));
  if (isLoadable || mock.members.has(path)) return;
  const constant = program.checker.getTypeAtLocation(whole);
  const code = constant.isLiteral() && typeof constant.value !== 'object' ? JSON.stringify(constant.value) : '{}';
  const isClass = constant.getConstructSignatures().length > 0;
  mock.members.set(path, callOf(whole) ? { kind: 'function' } : isClass ? { kind: 'class' } : { kind: 'value', code });
}

function originOf({ program }: Shapes, name: ts.Identifier): Origin | undefined {
  const imported = importOf(program, name);
  if (!imported) return undefined;
  const resolved = program.resolveModule(imported.specifier, program.pathOf(name) ?? '');
  const file = resolved === undefined ? undefined : program.sourceAt(resolved);
  const own = file && program.isReadable(file) ? program.pathOf(file) : undefined;
  return { from: own ?? imported.specifier, isPackage: own === undefined, name: imported.name };
}

function pathWithin({ name }: Origin, chain: string[]): string {
  return [...(name === '*' ? [] : [name]), ...chain].join('.');
}
