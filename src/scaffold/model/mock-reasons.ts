// Why a test cannot use the real thing behind an import. Each reason reads on from "This module".
import { ts } from '@ts-morph/common';
import {
  calleeName,
  callOf,
  chainFrom,
  decoratorName,
  findAll,
  findInCode,
  hasModifier,
  importOf,
  inner,
  isCall,
  isErrorClass,
  isReference,
  readsEnvironment,
  visitCode,
} from '../../types/nodes.js';
import type { Program } from '../../types/program.js';
import { isWithin, reachFrom } from '../../types/reach.js';
import type { ShapeSource } from './context.js';

const CONTAINERS = /^(tsyringe|typedi|inversify|awilix|typescript-ioc)$/;
const LOOKS_UP = /^(get|getAll|getAsync|getMany|resolve|resolveAll)$/;
/** What holds a subject together. A fake for a part of it would leave nothing to test. */
const FRAMEWORKS = /^@angular\//;
const VALIDATES = /^(parse|parseSync|cleanEnv|createEnv|envsafe|validateSync|attempt|assert|ok|invariant|required)$/;

/** Why this use of an imported name must get a stand-in. */
export function whyFaked({ program, io }: ShapeSource, name: ts.Identifier): string | undefined {
  if (isErrorClass(program, name) || FRAMEWORKS.test(importOf(program, name)?.specifier ?? '')) return undefined;
  const { whole } = chainFrom(name);
  const call = callOf(whole);
  if (isInBaseClause(name)) return undefined;
  if (isSetLate(program, program.symbolAt(name)?.valueDeclaration, [])) return 'is only set up when the program starts';
  if (!call) return isSharedInstance(program, whole) || promisifyingOf(program, whole) ? io.ofCode(whole) : undefined;
  if (/^(node:)?os$/.test(importOf(program, name)?.specifier ?? '')) return 'answers differently on each machine';
  const made = ts.isNewExpression(call) ? program.symbolAt(call.expression)?.valueDeclaration : undefined;
  // A class that is configured by the environment behaves differently on each machine, if it can be built at all.
  const isConfigured = made && program.isReadable(made) && readsEnvironment(made);
  return io.ofCode(whole) ?? (isConfigured ? 'reads the environment' : needsStartUp(program, whole));
}

/** Why a decorator of the project's own must be switched off, as one that opens a transaction must. */
export function whyDisabled({ program, io }: ShapeSource, name: ts.Identifier): string | undefined {
  const declaration = program.symbolAt(name)?.valueDeclaration;
  if (!declaration || !program.isReadable(declaration)) return undefined;
  // One that only passes on to a package's decorators describes the method, and leaves it as it is.
  const wraps = findInCode([declaration], ts.isBinaryExpression).some(
    ({ left }) => ts.isPropertyAccessExpression(left) && left.name.text === 'value',
  );
  return wraps ? (io.ofCode(declaration) ?? needsStartUp(program, declaration)) : undefined;
}

/** Why the file's own top level must not run in a test. */
export function whyUnloadable(
  { program, io }: ShapeSource,
  file: ts.SourceFile,
  importer: ts.SourceFile,
): string | undefined {
  if (isWiring(file) && borrowsFrom(program, importer, file)) return 'loads all that it wires together';
  const reason = io.ofTopLevel(file) ?? (demandsEnvironment(program, file) ? 'checks the environment' : undefined);
  return reason && `${reason} when it is imported`;
}

/** The `promisify(exec)` around `exec`, where a module keeps the result. */
export function promisifyingOf(program: Program, { parent }: ts.Node): ts.CallExpression | undefined {
  if (!ts.isCallExpression(parent) || !ts.isVariableDeclaration(parent.parent) || !isRunOnImport(parent))
    return undefined;
  const callee = calleeName(parent);
  return callee && [callee.text, program.symbolAt(callee)?.name].includes('promisify') ? parent : undefined;
}

export function isInBaseClause(node: ts.Node): boolean {
  const holder = ts.findAncestor(node, (above) => ts.isHeritageClause(above) || ts.isFunctionLike(above));
  return holder !== undefined && ts.isHeritageClause(holder);
}

export function isRunOnImport(node: ts.Node): boolean {
  return !ts.findAncestor(node.parent, (above) => ts.isFunctionLike(above) || isInstanceField(above));
}

/** Whether the file declares a Nest module that brings in other modules, and with them much of the program. */
function isWiring(file: ts.SourceFile): boolean {
  return findAll(file, ts.isDecorator)
    .filter((decorator) => decoratorName(decorator) === 'Module')
    .flatMap((decorator) => findAll(decorator, ts.isPropertyAssignment))
    .some(({ name }) => name.getText() === 'imports');
}

/** Whether all that `importer` takes from the file is a token for `@Inject`, or the like. */
function borrowsFrom(program: Program, importer: ts.SourceFile, file: ts.SourceFile): boolean {
  const uses = findAll(importer, isReference).filter(
    (name) => importOf(program, name) && program.symbolAt(name)?.valueDeclaration?.getSourceFile() === file,
  );
  const isToken = (name: ts.Node): boolean => {
    const decorator = ts.findAncestor(name, ts.isDecorator);
    return decorator !== undefined && !ts.isClassLike(decorator.parent);
  };
  return uses.length > 0 && uses.every(isToken);
}

function isInstanceField(node: ts.Node): boolean {
  return ts.isPropertyDeclaration(node) && !hasModifier(node, ts.ModifierFlags.Static);
}

/** Whether an object of the project's is kept under another name, as in `private db = db`. */
function isSharedInstance(program: Program, whole: ts.Node): boolean {
  const declaration = program.symbolAt(whole)?.valueDeclaration;
  const isKept = ts.isPropertyDeclaration(whole.parent) || ts.isVariableDeclaration(whole.parent);
  const isAssigned =
    ts.isBinaryExpression(whole.parent) && whole.parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  if (!declaration || !program.isReadable(declaration) || !ts.isVariableDeclaration(declaration)) return false;
  return (isKept || isAssigned) && declaration.initializer !== undefined && isCall(inner(declaration.initializer));
}

function needsStartUp(program: Program, start: ts.Node): string | undefined {
  const code = reachFrom(program, [start], () => true);
  const names = findInCode(code, ts.isMemberName);
  if (names.some((name) => isLookUp(program, name))) return 'looks services up in a container';
  const isLate = names.some((name) => isSetLate(program, program.symbolAt(name)?.valueDeclaration, code));
  return isLate ? 'needs what is only set up when the program starts' : undefined;
}

function isLookUp(program: Program, name: ts.MemberName): boolean {
  if (!LOOKS_UP.test(name.text) || !ts.isPropertyAccessExpression(name.parent)) return false;
  const file = program.symbolAt(name)?.declarations?.[0]?.getSourceFile().fileName ?? '';
  return CONTAINERS.test(file.split('/node_modules/').at(-1)?.split('/')[0] ?? '');
}

/** Whether a module's variable or a static field starts empty, and is filled by other code than `running`. */
function isSetLate(program: Program, declaration: ts.Node | undefined, running: ts.Node[]): boolean {
  if (!declaration || !program.isReadable(declaration)) return false;
  if (!ts.isVariableDeclaration(declaration) && !ts.isPropertyDeclaration(declaration)) return false;
  if (isInstanceField(declaration) || !isRunOnImport(declaration)) return false;
  if (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const || !isEmpty(declaration.initializer)) return false;
  const symbol = program.symbolAt(declaration.name);
  const fillings = findInCode([declaration.getSourceFile()], ts.isBinaryExpression).filter(
    ({ left, operatorToken: { kind }, right }) =>
      kind >= ts.SyntaxKind.FirstAssignment &&
      kind <= ts.SyntaxKind.LastAssignment &&
      !isEmpty(right) &&
      program.symbolAt(left) === symbol,
  );
  const isDone = (filling: ts.Node): boolean =>
    isRunOnImport(filling) || running.some((node) => isWithin(filling, node));
  return fillings.length > 0 && !fillings.some(isDone);
}

function isEmpty(value: ts.Expression | undefined): boolean {
  const bare = value && inner(value);
  if (!bare || bare.kind === ts.SyntaxKind.NullKeyword) return true;
  if (ts.isObjectLiteralExpression(bare)) return bare !== value && bare.properties.length === 0;
  return ts.isIdentifier(bare) && bare.text === 'undefined';
}

/** Whether importing the file reads the environment, and may throw for what it finds there. */
function demandsEnvironment(program: Program, file: ts.SourceFile): boolean {
  const onImport: ts.Node[] = [];
  visitCode(file, (node) => {
    if (ts.isFunctionLike(node) || isInstanceField(node)) return 'skip';
    return void onImport.push(node);
  });
  const called = onImport.filter(isReference).flatMap((name) => {
    const declaration = callOf(name) && program.symbolAt(name)?.valueDeclaration;
    return declaration && program.isReadable(declaration) ? declaration : [];
  });
  const nodes = [...onImport, ...findInCode(called, (node): node is ts.Node => node !== file)];
  const mayThrow = (node: ts.Node): boolean =>
    ts.isThrowStatement(node) || (ts.isIdentifier(node) && VALIDATES.test(node.text) && !isJsonMember(node));
  return (
    nodes.some((node) => ts.isPropertyAccessExpression(node) && node.getText() === 'process.env') &&
    nodes.some(mayThrow)
  );
}

function isJsonMember({ parent }: ts.Node): boolean {
  return ts.isPropertyAccessExpression(parent) && parent.expression.getText() === 'JSON';
}
