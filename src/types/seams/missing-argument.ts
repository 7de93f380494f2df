import { ts } from '@ts-morph/common';
import { inner } from '../nodes.js';
import type { Program } from '../program.js';
import { isIncidentalValue } from './incidental.js';
import { fieldsIn, isData, keyOf, nameOf, valueOf, type Field, type Invocation, type Rewrite } from './sent-values.js';

/** A test that overlooks this many fields of a call overlooks the rest too. */
const FIELDS_A_CALL = 3;

/** An empty spread leaves the value out, and the commas around it stay valid. */
export function missingArguments(program: Program, call: Invocation): Rewrite[] {
  const fields = (call.arguments ?? [])
    .flatMap(fieldsIn)
    // Stryker empties an object already, which is the same as leaving out its only field.
    .filter((field) => field.parent.properties.length > 1)
    .filter((field) => isWorthLeavingOut(program, valueOf(field)) && isOptionalField(program, field))
    .slice(0, FIELDS_A_CALL)
    .map((node) => ({ node, replacement: '...{}' }));
  const last = call.arguments?.at(-1);
  return last && isWorthLeavingOut(program, inner(last)) && endsInOptional(program, call)
    ? [...fields, { node: last, replacement: '...[]' }]
    : fields;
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

function endsInOptional({ checker }: Program, call: Invocation): boolean {
  const args = [...(call.arguments ?? [])];
  const signature = checker.getResolvedSignature(call);
  const symbol = signature?.parameters[args.length - 1];
  const parameter = symbol?.valueDeclaration;
  if (!parameter || !ts.isParameter(parameter) || parameter.dotDotDotToken || args.some(ts.isSpreadElement))
    return false;
  const declared = checker.getTypeAtLocation(parameter);
  // An argument from which a type is inferred decides what the call answers.
  const isInferredFrom =
    declared.getNonNullableType().flags & ts.TypeFlags.Instantiable ||
    (declared.isUnion() && declared.types.some((type) => type.isTypeParameter()));
  const isDefault = parameter.initializer?.getText() === args.at(-1)?.getText();
  return (
    checker.isOptionalParameter(parameter) &&
    !isDefault &&
    isData(declared) &&
    !isInferredFrom &&
    !isIncidentalValue(symbol.name)
  );
}
