// The ways in which a type lets a part of an answer be missing.
import { ts } from '@ts-morph/common';
import type { Program } from './program.js';

/** An answer that holds nothing at `path`, or an empty list. */
export interface Absence {
  path: string[];
  is: 'null' | 'undefined' | 'empty';
}

/** How the call may answer so that nothing lies at `path`. A type that allows anything promises nothing, and gives none. */
export function absenceAt({ checker }: Program, call: ts.CallExpression, path: string[]): Absence | undefined {
  const signature = checker.getResolvedSignature(call);
  const result = signature?.getReturnType();
  let type = result && checker.getAwaitedType(result);
  let written = (signature?.declaration as ts.SignatureDeclaration | undefined)?.type;
  let isOptional = false;
  for (const [index, key] of path.entries()) {
    const holder = type?.getNonNullableType();
    if (holder && checker.isArrayType(holder) && /^\d+$/.test(key)) {
      if (index === path.length - 1) return key === '0' ? { path: path.slice(0, -1), is: 'empty' } : undefined;
      [type, written, isOptional] = [holder.getNumberIndexType(), undefined, false];
      continue;
    }
    const member = holder?.getProperty(key);
    if (!member) return undefined;
    type = checker.getTypeOfSymbol(member);
    written = (member.valueDeclaration as ts.PropertySignature | undefined)?.type;
    isOptional = (member.flags & ts.SymbolFlags.Optional) !== 0;
  }
  if (!type || type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return undefined;
  const members = type.isUnion() ? type.types : [type];
  // Without `strictNullChecks` the compiler forgets `| null`, and only the declaration still says it.
  const spelled = checker.getNullableType(checker.getStringType(), ts.TypeFlags.Null).isUnion()
    ? []
    : alternativesIn(written);
  const allows = (flag: ts.TypeFlags, word: string): boolean =>
    members.some(({ flags }) => flags & flag) || spelled.includes(word);
  if (allows(ts.TypeFlags.Null, 'null')) return { path, is: 'null' };
  return isOptional || allows(ts.TypeFlags.Undefined, 'undefined') ? { path, is: 'undefined' } : undefined;
}

function alternativesIn(type: ts.TypeNode | undefined): string[] {
  if (!type) return [];
  if (ts.isUnionTypeNode(type)) return type.types.flatMap(alternativesIn);
  const isPromise = ts.isTypeReferenceNode(type) && /^Promise(Like)?$/.test(type.typeName.getText());
  return isPromise ? alternativesIn(type.typeArguments?.[0]) : [type.getText()];
}
