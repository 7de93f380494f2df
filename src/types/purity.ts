// Whether real code only computes. Stricter than "does no I/O": whatever cannot be followed counts against it.
import { ts } from '@ts-morph/common';
import type { IoReader } from './io.js';
import { calleeOf, chainFrom, hasModifier, importOf, inner, isCall, isReference, visitCode } from './nodes.js';
import { partsOf, typeOf, type Original } from './originals.js';
import type { Program } from './program.js';
import { constructorOf, exportOf, exportsOf, isPubliclyConstructible, obstacleTo, type Export } from './real.js';

const PURE_GLOBAL =
  /^(Math(?!\.random)|JSON|Object|Array|String|Number|Boolean|BigInt|Symbol|Map|Set|RegExp|Promise|URL|URLSearchParams|Buffer|\w*Error|parse(Int|Float)|is(NaN|Finite)|(en|de)codeURI(Component)?|structuredClone|undefined|NaN|Infinity|arguments|Date\.(UTC|parse))(\.|$)/;
const PURE_IMPORT = /^((node:)?(path|url|querystring)|zod|semver)$/;

/** Whether the exports in `names`, or all of them, hold a function and only compute. */
export function isPureModule(program: Program, io: IoReader, file: string, names?: string[]): boolean {
  const source = program.file(file);
  if (!source || io.ofImport(source)) return false;
  const values = exportsOf(program, source)
    .filter(([name, symbol]) => (names?.includes(name) ?? true) && symbol.flags & ts.SymbolFlags.Value)
    .map(([, symbol]) => symbol);
  const runs = (symbol: ts.Symbol): boolean => {
    const type = program.checker.getTypeOfSymbol(symbol);
    return type.getCallSignatures().length + type.getConstructSignatures().length > 0;
  };
  const isPure = (declaration: ts.Declaration): boolean =>
    ts.isClassDeclaration(declaration)
      ? isPureClass(program, io, declaration)
      : program.isReadable(declaration) && !io.ofCode(declaration) && onlyComputes(program, declaration);
  return values.some(runs) && values.every(({ declarations }) => declarations?.every(isPure));
}

/** The project's class that the original is, if it only computes and can be built without fakes. */
export function pureClassOf(program: Program, io: IoReader, file: string, original: Original): Export | undefined {
  const type = typeOf(program, file, original);
  const declaration = type && classOf(program, type);
  if (!declaration || !isPureClass(program, io, declaration)) return undefined;
  const exported = exportOf(program, declaration);
  return exported && { ...exported, name: declaration.name?.text ?? exported.name };
}

function classOf({ checker }: Program, type: ts.Type): ts.ClassDeclaration | undefined {
  const [only, ...others] = partsOf(checker, type);
  const declaration = others.length === 0 ? only?.getSymbol()?.valueDeclaration : undefined;
  return declaration && ts.isClassDeclaration(declaration) ? declaration : undefined;
}

function isPureClass(program: Program, io: IoReader, declaration: ts.ClassDeclaration): boolean {
  if (!program.isReadable(declaration) || hasModifier(declaration, ts.ModifierFlags.Abstract)) return false;
  const signature = constructorOf(program, declaration);
  const isPlainValue = (parameter: ts.Symbol): boolean =>
    partsOf(program.checker, program.checker.getTypeOfSymbol(parameter)).every(
      ({ flags }) => flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike),
    );
  if (!isPubliclyConstructible(signature) || !signature?.parameters.every(isPlainValue)) return false;
  return !obstacleTo(program, io, declaration) && onlyComputes(program, declaration);
}

/** No clock, randomness, environment or shared state, and no call into code that is handed in. */
function onlyComputes(program: Program, root: ts.Node): boolean {
  const pending = new Set([root]);
  let isPure = true;
  for (const code of pending) {
    if (isSharedState(code)) return false;
    visitCode(code, (node) => {
      if (ts.isMetaProperty(node) || (isCall(node) && !isKnownCallee(program, calleeOf(node)))) isPure = false;
      const isProperty = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
      if (!isPure || !(isProperty || isReference(node))) return;
      const readable = program.symbolAt(node)?.declarations?.filter((found) => program.isReadable(found)) ?? [];
      for (const declaration of readable) if (!ts.isSourceFile(declaration)) pending.add(declaration);
      if (readable.length === 0 && isReference(node)) isPure = isPureImportOrGlobal(program, node);
    });
    if (!isPure) return false;
  }
  return true;
}

/** A module's variable that can change: a `let`, or a container that starts empty. */
function isSharedState(node: ts.Node): boolean {
  if (!ts.isVariableDeclaration(node) || ts.findAncestor(node, ts.isFunctionLike)) return false;
  const isConstant = (ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const) !== 0;
  return !isConstant || !node.initializer || startsEmpty(inner(node.initializer));
}

function startsEmpty(value: ts.Expression): boolean {
  if (ts.isArrayLiteralExpression(value)) return value.elements.length === 0;
  if (ts.isObjectLiteralExpression(value)) return value.properties.length === 0;
  return ts.isNewExpression(value) && ts.isIdentifier(value.expression) && !value.arguments?.length;
}

function isKnownCallee(program: Program, callee: ts.Expression): boolean {
  if (callee.kind === ts.SyntaxKind.SuperKeyword) return true;
  const declarations = program.symbolAt(callee)?.declarations ?? [];
  const isKnown = (declaration: ts.Declaration): boolean => {
    if (!program.isReadable(declaration)) {
      const { fileName } = declaration.getSourceFile();
      // A plain name is checked where it is used. A method must be the language's, or a pure package's.
      return ts.isIdentifier(callee) || /\/lib\.es[\w.]+$|\/(path|url|buffer)\.d\.ts$|\/(zod|semver)\//.test(fileName);
    }
    const value = (declaration as { initializer?: ts.Expression }).initializer;
    if (value) return !ts.isParameter(declaration) && ts.isFunctionLike(inner(value));
    const isCode = ts.isFunctionDeclaration(declaration) || ts.isMethodDeclaration(declaration);
    return (isCode || ts.isClassDeclaration(declaration)) && !hasModifier(declaration, ts.ModifierFlags.Abstract);
  };
  return declarations.length > 0 && declarations.every(isKnown);
}

function isPureImportOrGlobal(program: Program, name: ts.Identifier): boolean {
  const imported = importOf(program, name);
  if (imported) return PURE_IMPORT.test(imported.specifier) || /(Error|Exception)$/.test(imported.name);
  const isGivenDate = name.text === 'Date' && ts.isNewExpression(name.parent) && !!name.parent.arguments?.length;
  return isGivenDate || PURE_GLOBAL.test([name.text, ...chainFrom(name).names].join('.'));
}
