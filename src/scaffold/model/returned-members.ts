// An object that is mostly data may still hold the function that does the work, as a Nest provider holds `useFactory`.
import { ts } from '@ts-morph/common';
import { functionBehind, membersBehind, returnedBy } from './behind.js';
import type { Shapes } from './shapes.js';
import { describeTarget, withDistinctNames, type ModelTarget } from './targets.js';

/** The function's own target, and one for each function that is written in the object which it returns. */
export function withReturnedMembers(
  shapes: Shapes,
  maker: ModelTarget,
  declaration: ts.Node,
  signature: ts.Signature,
): ModelTarget[] {
  const { program } = shapes;
  const code = functionBehind(program, declaration);
  const [object, ...others] = code ? returnedBy(code) : [];
  if (!code || !object || others.length > 0 || !ts.isObjectLiteralExpression(object) || maker.obstacle) return [maker];
  const made = signature.getReturnType();
  const members = [...membersBehind(program, object)].flatMap(([member, work]): ModelTarget[] => {
    const isCallable = ts.isFunctionLike(work) && !ts.isAccessor(work) && ts.findAncestor(work, (it) => it === code);
    const call = isCallable ? program.checker.getSignatureFromDeclaration(work) : undefined;
    const holders = (made.isUnion() ? made.types : [made]).filter((type) => type.getProperty(member));
    const isCertain = holders.every((type) => !((type.getProperty(member)?.flags ?? 0) & ts.SymbolFlags.Optional));
    if (!call || holders.length === 0 || !isCertain) return [];
    const target = describeTarget(shapes, { name: member, kind: 'function', callee: maker.callee }, work, call);
    if (target.arities?.length) return [];
    const narrowed = made.getProperty(member)
      ? undefined
      : `Extract<ReturnType<typeof ${maker.callee}>, { ${member}: unknown }>`;
    const params = withDistinctNames([...maker.params, ...target.params]);
    const through = { member, title: `${maker.name}().${member}`, narrowed };
    return [{ ...target, params, arities: [maker.params.length], through }];
  });
  const theirs = new Set(members.flatMap(({ branches }) => branches.map((branch) => JSON.stringify(branch))));
  return [{ ...maker, branches: maker.branches.filter((branch) => !theirs.has(JSON.stringify(branch))) }, ...members];
}
