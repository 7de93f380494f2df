import { ts } from '@ts-morph/common';
import { sortBy } from '../../domain/collections.js';
import { inner, isPublic } from '../nodes.js';
import type { Program } from '../program.js';
import { isIncidentalValue } from './incidental.js';
import { kinship, wordsOf } from './names.js';
import { isData, nameOf } from './sent-values.js';

export interface Namesake {
  /** The expression to write in the value's place. */
  text: string;
  likelihood: number;
}

const IDENTIFIER = /^#?[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
/** An editor offers the other properties of an object first, so they win a tie. */
const SIBLING_BONUS = 0.5;

/** What else has the value's type and a kindred name: the other properties of its object, and the variables in scope. */
export function namesakesOf(program: Program, value: ts.Expression): Namesake[] {
  const name = nameOf(value);
  if (name === undefined || isIncidentalValue(name)) return [];
  const type = program.checker.getTypeAtLocation(value);
  if (!isData(type)) return [];
  const kindred = (symbols: ts.Symbol[]): ts.Symbol[] =>
    symbols.filter((symbol) => kinship(name, spelling(symbol)) > 0 && !isIncidentalValue(spelling(symbol)));

  const variables = kindred(variablesAt(program, value))
    .filter((variable) => program.checker.getTypeOfSymbol(variable) === type && !isAlias(program, variable, value))
    .map((variable) => ({ text: variable.name, likelihood: kinship(name, variable.name) }));
  if (!ts.isPropertyAccessExpression(value)) return variables;

  const holder = program.checker.getTypeAtLocation(value.expression).getNonNullableType();
  const own = holder.getProperty(name);
  // An optional chain adds `undefined` to whichever property it ends in.
  const wanted = ts.isOptionalChain(value) && own ? program.checker.getTypeOfSymbol(own) : type;
  const lead = value.getText().slice(0, -value.name.getWidth());
  const siblings = kindred(holder.getProperties())
    .filter((sibling) => program.checker.getTypeOfSymbol(sibling) === wanted && isReadableAt(sibling, value))
    .map(spelling)
    .map((sibling) => ({ text: lead + sibling, likelihood: kinship(name, sibling) + SIBLING_BONUS }));
  return [...siblings, ...variables];
}

function spelling(symbol: ts.Symbol): string {
  return ts.symbolName(symbol);
}

/** The file's own variables and parameters that surely hold a value at `node`, the nearest first. */
function variablesAt({ checker }: Program, node: ts.Node): ts.Symbol[] {
  const isSet = ({ valueDeclaration }: ts.Symbol): boolean => {
    if (valueDeclaration?.getSourceFile() !== node.getSourceFile()) return false;
    const root = ts.isBindingElement(valueDeclaration)
      ? ts.walkUpBindingElementsAndPatterns(valueDeclaration)
      : valueDeclaration;
    if (root.end > node.pos) return false;
    if (!ts.isVariableDeclaration(root)) return ts.isParameter(root);
    const statement = root.parent.parent;
    if (ts.isForOfStatement(statement) || ts.isForInStatement(statement)) return statement.statement.pos <= node.pos;
    // A `var`, or a variable of another `case`, is in scope even where its declaration has not run.
    return (
      root.initializer !== undefined && node.end <= (ts.isForStatement(statement) ? statement : statement.parent).end
    );
  };
  const variables = checker.getSymbolsInScope(node, ts.SymbolFlags.Variable).filter(isSet);
  return sortBy(variables, ({ valueDeclaration }) => -(valueDeclaration?.pos ?? 0));
}

/** Whether both stand for one value, as after `const owner = ownerId`, or as `userId` and `user.id` do. */
function isAlias(program: Program, variable: ts.Symbol, value: ts.Expression): boolean {
  const sourceOf = (symbol: ts.Symbol | undefined): string | undefined => {
    const declaration = symbol?.valueDeclaration;
    if (declaration && ts.isVariableDeclaration(declaration))
      return declaration.initializer && inner(declaration.initializer).getText();
    if (!declaration || !ts.isBindingElement(declaration)) return undefined;
    const from = declaration.parent.parent.initializer;
    return from && `${from.getText()}.${(declaration.propertyName ?? declaration.name).getText()}`;
  };
  const endsInSameWords = ` ${wordsOf(value.getText()).join(' ')}`.endsWith(` ${wordsOf(variable.name).join(' ')}`);
  return (
    (ts.isPropertyAccessExpression(value) &&
      endsInSameWords &&
      wordsOf(variable.name).length >= wordsOf(value.name.text).length) ||
    sourceOf(variable) === value.getText() ||
    sourceOf(program.symbolAt(value)) === variable.name
  );
}

function isReadableAt(property: ts.Symbol, node: ts.Node): boolean {
  const declaringClass = property.valueDeclaration && ts.findAncestor(property.valueDeclaration, ts.isClassLike);
  return (
    IDENTIFIER.test(spelling(property)) &&
    (isPublic(property) || declaringClass === ts.findAncestor(node, ts.isClassLike))
  );
}
