import { ts } from '@ts-morph/common';
import { isObjectPattern, partsOf, type Pattern } from '../domain/calls/pattern.js';

/** Whether the value, written as a literal, surely compiles where `type` is expected. */
export function fitsType(checker: ts.TypeChecker, value: Pattern, type: ts.Type): boolean {
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return true;
  if (type.isUnion()) return type.types.some((member) => fitsType(checker, value, member));
  const primitive = typeOfPrimitive(checker, value);
  if (primitive) return checker.isTypeAssignableTo(primitive, type);
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return false;
  if (Array.isArray(value) && !checker.isTupleType(type)) {
    const item = checker.isArrayType(type) ? type.getNumberIndexType() : undefined;
    return item !== undefined && value.every((part) => fitsType(checker, part, item));
  }
  if (Array.isArray(value)) {
    const items = checker.getTypeArguments(type as ts.TypeReference);
    return (
      items.length === value.length && items.every((item, index) => fitsType(checker, value[index] as Pattern, item))
    );
  }
  if (!isObjectPattern(value)) return type.symbol?.name.toLowerCase() === (value as { is: string }).is;

  const fields = partsOf(value) ?? new Map<string, Pattern>();
  const typeOfField = (key: string): ts.Type | undefined => {
    const member = type.getProperty(key);
    return member ? checker.getTypeOfSymbol(member) : type.getStringIndexType();
  };
  return (
    type.getProperties().every(({ name, flags }) => flags & ts.SymbolFlags.Optional || fields.has(name)) &&
    [...fields].every(([key, field]) => {
      const expected = typeOfField(key);
      return expected !== undefined && fitsType(checker, field, expected);
    })
  );
}

function typeOfPrimitive(checker: ts.TypeChecker, value: Pattern): ts.Type | undefined {
  if (value === null) return checker.getNullType();
  if (typeof value === 'string') return checker.getStringLiteralType(value);
  if (typeof value === 'number') return checker.getNumberLiteralType(value);
  if (typeof value === 'boolean') return value ? checker.getTrueType() : checker.getFalseType();
  if (Array.isArray(value)) return undefined;
  if (value.is === 'undefined') return checker.getUndefinedType();
  return value.is === 'number' ? checker.getNumberType() : value.is === 'bigint' ? checker.getBigIntType() : undefined;
}
