import { ts } from '@ts-morph/common';
import { inner } from '../nodes.js';
import type { Program } from '../program.js';
import { isIncidentalValue } from './incidental.js';
import { fieldsIn, isData, keyOf, nameOf, valueOf, type Field, type Invocation, type Rewrite } from './sent-values.js';

/** A test that overlooks this many fields of a call overlooks the rest too. */
const FIELDS_A_CALL = 3;

/** An empty spread leaves a value out, and the commas around it stay valid. An argument that holds a place becomes `undefined`. */
export function missingArguments(program: Program, call: Invocation): Rewrite[] {
  const args = [...(call.arguments ?? [])];
  const fields = args
    .flatMap(fieldsIn)
    // Stryker empties an object already, which is the same as leaving out its only field.
    .filter((field) => field.parent.properties.length > 1)
    .filter((field) => isWorthLeavingOut(program, valueOf(field)) && isOptionalField(program, field))
    .slice(0, FIELDS_A_CALL)
    .map((node) => ({ node, replacement: '...{}' }));
  const parameters = args.some(ts.isSpreadElement) ? [] : program.checker.getResolvedSignature(call)?.parameters;
  const dispensable = args.flatMap((node, index) => {
    const parameter = parameters?.[index]?.valueDeclaration;
    const isCandidate = parameter && ts.isParameter(parameter) && isWorthLeavingOut(program, inner(node));
    return isCandidate && takesPlainData(program, parameter, node) ? { node, parameter } : [];
  });
  const last = dispensable.find(
    ({ node, parameter }) => node === args.at(-1) && program.checker.isOptionalParameter(parameter),
  );
  const placeholder = dispensable.findLast(({ parameter }) => isOptionalButForItsPlace(program, parameter));
  return [
    ...fields,
    ...(placeholder ? [{ node: placeholder.node, replacement: 'undefined' }] : []),
    ...(last ? [{ node: last.node, replacement: '...[]' }] : []),
  ];
}

function isWorthLeavingOut({ checker }: Program, value: ts.Expression): boolean {
  return (
    !isEmptiedByStryker(value) && !isIncidentalValue(nameOf(value) ?? '') && isData(checker.getTypeAtLocation(value))
  );
}

/** A test that notices Stryker's mutant of such a literal notices its absence too. */
function isEmptiedByStryker(value: ts.Expression): boolean {
  return (
    ts.isStringLiteralLike(value) ||
    ts.isTemplateExpression(value) ||
    ts.isObjectLiteralExpression(value) ||
    ts.isArrayLiteralExpression(value) ||
    value.kind === ts.SyntaxKind.TrueKeyword ||
    value.kind === ts.SyntaxKind.FalseKeyword
  );
}

function isOptionalField({ checker }: Program, field: Field): boolean {
  const wanted = checker.getContextualType(field.parent)?.getNonNullableType();
  const shapes = wanted?.isUnion() ? wanted.types : wanted ? [wanted] : [];
  const declared = shapes.flatMap((shape) => shape.getProperty(keyOf(field) ?? '') ?? []);
  return declared.length > 0 && declared.every(({ flags }) => flags & ts.SymbolFlags.Optional);
}

/** `note: string | undefined` is how an optional parameter is written ahead of others. */
function isOptionalButForItsPlace({ checker }: Program, parameter: ts.ParameterDeclaration): boolean {
  const { type } = parameter;
  const alternatives = type && ts.isUnionTypeNode(type) ? type.types : [];
  return (
    !checker.isOptionalParameter(parameter) && alternatives.some(({ kind }) => kind === ts.SyntaxKind.UndefinedKeyword)
  );
}

/** Whether the parameter takes one value that matters, other than its default. */
function takesPlainData({ checker }: Program, parameter: ts.ParameterDeclaration, argument: ts.Expression): boolean {
  const declared = checker.getTypeAtLocation(parameter);
  // An argument from which a type is inferred decides what the call answers.
  const isInferredFrom =
    declared.getNonNullableType().flags & ts.TypeFlags.Instantiable ||
    (declared.isUnion() && declared.types.some((type) => type.isTypeParameter()));
  const isDefault = parameter.initializer?.getText() === argument.getText();
  const isIncidental = ts.isIdentifier(parameter.name) && isIncidentalValue(parameter.name.text);
  return !parameter.dotDotDotToken && !isDefault && isData(declared) && !isInferredFrom && !isIncidental;
}
