// Small questions about TypeScript's syntax trees.
import { ts } from '@ts-morph/common';
import type { Program } from './program.js';

export type Call = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression;

/** Visits the code that runs: no types, imports or decorators. */
export function visitCode(node: ts.Node, visit: (node: ts.Node) => void | 'skip'): void {
  const isType =
    ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node) && node.kind !== ts.SyntaxKind.NullKeyword;
  const isImplements = ts.isHeritageClause(node) && node.token === ts.SyntaxKind.ImplementsKeyword;
  if (isType || isImplements || ts.isDecorator(node) || ts.isImportDeclaration(node) || ts.isExportDeclaration(node))
    return;
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) || visit(node) === 'skip') return;
  ts.forEachChild(node, (child) => visitCode(child, visit));
}

export function findInCode<T extends ts.Node>(roots: readonly ts.Node[], is: (node: ts.Node) => node is T): T[] {
  const found = new Set<T>();
  for (const root of roots) visitCode(root, (node) => void (is(node) && found.add(node)));
  return [...found];
}

export function isCall(node: ts.Node): node is Call {
  return ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isTaggedTemplateExpression(node);
}

/** The whole of `exports.name = function () {}`, whose left side is what declares the name. */
export function functionAssignedBy(declaration: ts.Node): ts.BinaryExpression | undefined {
  const { parent } = declaration;
  const isTarget = ts.isPropertyAccessExpression(declaration) && ts.isBinaryExpression(parent);
  return isTarget && parent.left === declaration && ts.isFunctionLike(inner(parent.right)) ? parent : undefined;
}

export function calleeOf(call: Call): ts.Expression {
  return inner(ts.isTaggedTemplateExpression(call) ? call.tag : call.expression);
}

/** The last name of a callee: the `c` of `a.b.c()`. */
export function calleeName(call: Call): ts.MemberName | undefined {
  const callee = calleeOf(call);
  return ts.isPropertyAccessExpression(callee) ? callee.name : ts.isIdentifier(callee) ? callee : undefined;
}

function isWrapper(node: ts.Node): node is ts.Node & { expression: ts.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node)
  );
}

/** The expression inside any brackets and casts. */
export function inner(node: ts.Expression): ts.Expression {
  return isWrapper(node) ? inner(node.expression) : node;
}

/** The expression with the brackets, casts and `await` around it. */
export function outer(node: ts.Node): ts.Node {
  return isWrapper(node.parent) || ts.isAwaitExpression(node.parent) ? outer(node.parent) : node;
}

/** Whether an identifier uses a variable, rather than declaring one or naming a property. */
export function isReference(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const { name, propertyName, label } = node.parent as { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node };
  return ts.isShorthandPropertyAssignment(node.parent) || (name !== node && propertyName !== node && label !== node);
}

/** The uses of a variable or parameter within the function or file that declares it. */
export function usesOf(program: Program, name: ts.Identifier): ts.Identifier[] {
  const symbol = program.checker.getSymbolAtLocation(name);
  const scope = ts.findAncestor(name.parent, ts.isFunctionLike) ?? name.getSourceFile();
  return findInCode([scope], isReference).filter((use) => use.text === name.text && program.symbolAt(use) === symbol);
}

/** `a.b.c` from its `a`: the whole expression, and the names after the first. */
export function chainFrom(start: ts.Node): { whole: ts.Node; names: string[] } {
  const { parent } = start;
  if (isWrapper(parent)) return chainFrom(parent);
  if (!ts.isPropertyAccessExpression(parent) || parent.expression !== start) return { whole: start, names: [] };
  const { whole, names } = chainFrom(parent);
  return { whole, names: [parent.name.text, ...names] };
}

/** The call of which `node` is the callee. */
export function callOf(node: ts.Node): Call | undefined {
  const { parent } = node;
  if (isWrapper(parent)) return callOf(parent);
  return isCall(parent) && (ts.isTaggedTemplateExpression(parent) ? parent.tag : parent.expression) === node
    ? parent
    : undefined;
}

export function hasModifier(declaration: ts.Declaration, flags: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(declaration) & flags) !== 0;
}

export function isPublic(symbol: ts.Symbol): boolean {
  const declaration = symbol.valueDeclaration;
  return (
    !/^(#|__[#@])/.test(symbol.name) &&
    !(declaration && hasModifier(declaration, ts.ModifierFlags.NonPublicAccessibilityModifier))
  );
}

export function lineAt(node: ts.Node): number {
  return node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1;
}

export function oneLine(node: ts.Node): string {
  return node.getText().replace(/\s+/g, ' ');
}

/** The import by which a name came into its file. */
export function importOf(program: Program, name: ts.Identifier): { specifier: string; name: string } | undefined {
  const symbol = ts.isShorthandPropertyAssignment(name.parent)
    ? program.checker.getShorthandAssignmentValueSymbol(name.parent)
    : program.checker.getSymbolAtLocation(name);
  const declaration = symbol?.declarations?.[0];
  if (!declaration) return undefined;
  const statement = ts.findAncestor(declaration, ts.isImportDeclaration);
  if (statement && ts.isStringLiteral(statement.moduleSpecifier)) {
    const whole = ts.isImportClause(declaration) ? 'default' : '*';
    return {
      specifier: statement.moduleSpecifier.text,
      name: ts.isImportSpecifier(declaration) ? (declaration.propertyName ?? declaration.name).text : whole,
    };
  }
  const variable = ts.isBindingElement(declaration) ? declaration.parent.parent : declaration;
  const required = ts.isImportEqualsDeclaration(variable)
    ? variable.moduleReference
    : (variable as { initializer?: ts.Node }).initializer;
  const specifier = required && requiredBy(required);
  if (specifier === undefined) return undefined;
  return {
    specifier,
    name: ts.isBindingElement(declaration) ? (declaration.propertyName ?? declaration.name).getText() : '*',
  };
}

/** The path in `require('path')` or `await import('path')`. */
function requiredBy(wrapped: ts.Node): string | undefined {
  const bare = ts.isExpression(wrapped) ? inner(wrapped) : wrapped;
  const node = ts.isAwaitExpression(bare) ? bare.expression : bare;
  const isRequire = ts.isCallExpression(node) && node.expression.getText() === (node === bare ? 'require' : 'import');
  const path = ts.isExternalModuleReference(node) ? node.expression : isRequire ? node.arguments[0] : undefined;
  return path && ts.isStringLiteral(path) ? path.text : undefined;
}

/** Every node of a kind, be it in code, a type or a decorator. */
export function findAll<T extends ts.Node>(root: ts.Node, is: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (is(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/** The `a` of `@a.b()`. */
export function decoratorName({ expression }: ts.Decorator): string | undefined {
  let node: ts.Expression = expression;
  while (ts.isCallExpression(node) || ts.isPropertyAccessExpression(node)) node = node.expression;
  return ts.isIdentifier(node) ? node.text : undefined;
}

/** Whether the name is that of a member of `this` or `super`. */
export function isOwnMember({ parent }: ts.Node): boolean {
  const holder = ts.isPropertyAccessExpression(parent) ? parent.expression.kind : undefined;
  return holder === ts.SyntaxKind.ThisKeyword || holder === ts.SyntaxKind.SuperKeyword;
}

export function readsEnvironment(code: ts.Node): boolean {
  return findInCode([code], ts.isPropertyAccessExpression).some((node) => node.getText() === 'process.env');
}

/** Whether the name is that of one of the project's own errors. A test wants the real one, even if it logs when it is made. */
export function isErrorClass(program: Program, name: ts.Node): boolean {
  const declaration = program.symbolAt(name)?.valueDeclaration;
  const isOwnClass = declaration !== undefined && ts.isClassLike(declaration) && program.isReadable(declaration);
  return isOwnClass && program.checker.getTypeAtLocation(declaration).getProperty('stack') !== undefined;
}

export function keyOfBinding({ propertyName, name }: ts.BindingElement): string {
  return propertyName && ts.isStringLiteral(propertyName) ? propertyName.text : (propertyName ?? name).getText();
}
