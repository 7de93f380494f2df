// Where production code turns to the real thing that a double stands for.
import { ts } from '@ts-morph/common';
import { callOf, calleeOf, importOf, inner, isReference, type Call } from './nodes.js';
import { partsOf } from './originals.js';
import type { Program } from './program.js';

/** The calls among `names` to the function of type `real`, which is the member `key` where it is one. */
export function callsTo(program: Program, names: ts.MemberName[], real: ts.Type, key?: string): Call[] {
  const { checker } = program;
  const signaturesOf = (type: ts.Type): ts.Signature[] =>
    partsOf(checker, type).flatMap((part) => part.getCallSignatures());
  const resultOf = (signature: ts.Signature): string => checker.typeToString(signature.getReturnType());
  // `Repository<User>` and `Repository<Order>` share their declarations, but not their results.
  const isReal = (signature: ts.Signature): boolean =>
    signaturesOf(real).some(
      (own) => own.declaration === signature.declaration && resultOf(own) === resultOf(signature),
    );

  return names.flatMap((name) => {
    const access = accessBy(name);
    if (access && key !== undefined && key !== 'default' && name.text !== key) return [];
    const call = callOf(access ?? name);
    return call && signaturesOf(checker.getTypeAtLocation(calleeOf(call))).some(isReal) ? call : [];
  });
}

/** The first of `names` that counts on a member `key` of `holder`, which has none. */
export function useOfMissing(
  program: Program,
  names: ts.MemberName[],
  { holder, key, isFromModule }: { holder: ts.Type; key: string; isFromModule: IsFromModule },
): ts.Node | undefined {
  const symbols = partsOf(program.checker, holder).flatMap((part) => part.getSymbol() ?? []);
  const isOwn = symbols.some(({ declarations }) => declarations?.some((node) => program.isReadable(node)));
  return names.find((name) => {
    const access = accessBy(name);
    if (!access) {
      const imported = isReference(name) ? importOf(program, name) : undefined;
      return imported?.name === key && isFromModule(imported.specifier, program.pathOf(name) ?? '');
    }
    const call = name.text === key ? callOf(access) : undefined;
    if (!call || (ts.isCallExpression(call) && call.questionDotToken)) return false;
    // Who casts a package's type away knows of a member that its declarations leave out.
    const receiver = program.checker.getTypeAtLocation(isOwn ? inner(access.expression) : access.expression);
    return partsOf(program.checker, receiver).some((part) => symbols.some((symbol) => symbol === part.getSymbol()));
  });
}

type IsFromModule = (specifier: string, importer: string) => boolean;

/** The `a.b` of which `name` is the `b`. */
function accessBy(name: ts.MemberName): ts.PropertyAccessExpression | undefined {
  return ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : undefined;
}
