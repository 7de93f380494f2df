import type { Expression, File, Node } from '@babel/types';
import { groupBy } from '../../domain/collections.js';
import type { Mutant } from '../../domain/mutant.js';
import { t } from '../../syntax/babel-types.js';
import { contains, parseCode, pathTo, spanOf, walk, type Span } from '../../syntax/tree.js';
import type { CallSite } from './call-sites.js';
import { findLiteralForms } from './literal-forms.js';
import { writeMutant } from './written-mutant.js';

/** A seam mutant, and the call that it changes. */
export interface Seam {
  mutant: Mutant;
  call: CallSite;
}

/** A decorator cannot be a switch, and code that a compiler reads literally must not change. */
export function switchablePlacesIn(ast: File): (place: Span) => boolean {
  const { frozen } = findLiteralForms(ast);
  return (place) => !pathTo(ast, place).some((node) => node.type === 'Decorator' || frozen.has(node));
}

/**
 * Copies each call with its mutant in it now, and gives the way to put the copies behind switches once Stryker's are in
 * place: `a.b(x)` becomes `isActive(id) ? a.b(y) : (cover(id), a.b(x))`.
 */
export function prepareSeamSwitches(text: string, ast: File, seams: Seam[], firstMutantId: number): () => void {
  const copies = seams.map((seam) => {
    const host = hostOf(ast, seam);
    return { host, id: String(Number(seam.mutant.id) - firstMutantId), code: mutatedCopy(text, host, seam.mutant) };
  });
  const ask = (name: string, ids: string[]): Expression =>
    t.callExpression(
      t.identifier(name),
      ids.map((id) => t.stringLiteral(id)),
    );
  return () => {
    for (const [host, ofHost] of groupBy(copies, ({ host }) => host)) {
      const ids = ofHost.map(({ id }) => id);
      const switched = ofHost.reduce<Expression>(
        (otherwise, { id, code }) => t.conditionalExpression(ask('stryMutAct_9fa48', [id]), code, otherwise),
        t.sequenceExpression([ask('stryCov_9fa48', ids), host]),
      );
      replace(ast, host, switched);
    }
  };
}

/** The expression to switch. That is the call, with the rest of an optional chain that it may cut short. */
function hostOf(ast: File, { mutant, call }: Seam): Expression {
  const holders = pathTo(ast, call);
  const continues = (outer: Node | undefined, inner: Node): boolean =>
    outer?.type === 'TSNonNullExpression' ||
    (outer?.type === 'OptionalMemberExpression' && outer.object === inner) ||
    (outer?.type === 'OptionalCallExpression' && outer.callee === inner);
  const isCutShort = (node: Node, index: number): boolean =>
    /^(Optional|TSNonNull)/.test(node.type) && continues(holders[index + 1], node);
  const host = holders.find((node, index) => contains(spanOf(node), mutant) && !isCutShort(node, index));
  if (!t.isExpression(host)) throw new Error(`The ${mutant.mutatorName} on line ${call.line} lies in no expression.`);
  return host;
}

/** The copy keeps the original's positions, by which the probes know the calls in it. */
function mutatedCopy(text: string, host: Expression, mutant: Mutant): Expression {
  const { start, end } = spanOf(host);
  const written = writeMutant(text, mutant);
  const growth = written.length - text.length;
  const [copy] = pathTo(parseCode(mutant.file, written), { start, end: end + growth });
  if (!t.isExpression(copy)) throw new Error(`The ${mutant.mutatorName} at offset ${start} gives no expression.`);
  const places = new Map<number, Node['loc']>();
  walk(host, (node) => void places.set(spanOf(node).end, node.loc));
  walk(copy, (node) => {
    const { end: last } = spanOf(node);
    if (last > mutant.start) node.loc = last > mutant.end + growth ? places.get(last - growth) : undefined;
  });
  return copy;
}

function replace(ast: File, old: Node, replacement: Node): void {
  const holders = new Set<Node>();
  walk(ast.program, (node, [parent]) => void (node === old && parent && holders.add(parent)));
  const swap = (child: unknown): unknown => (child === old ? replacement : child);
  for (const holder of holders) {
    const children = holder as unknown as Record<string, unknown>;
    for (const key of t.VISITOR_KEYS[holder.type] ?? []) {
      const child = children[key];
      children[key] = Array.isArray(child) ? child.map(swap) : swap(child);
    }
  }
}
