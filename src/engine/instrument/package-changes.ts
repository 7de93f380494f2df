import type { Expression, ExpressionStatement, File, Node } from '@babel/types';
import type { LiteralForms } from './literal-forms.js';
import { callSiteId } from '../../domain/calls/site-id.js';
import { dottedName, importedNames, isMember, lineOf, spanOf, unwrap, walk } from '../../syntax/tree.js';
import { t } from '../../syntax/babel-types.js';

/**
 * A statement that is there for what it does to a package, such as `dayjs.extend(utc)`. Packages stay loaded, so its
 * effect outlives the run, and would hide a mutant that skips or alters it.
 */
export interface PackageChange {
  id: string;
  file: string;
  /** The offset of the import's name in it. */
  start: number;
}

/** Whether this use of an import, such as `dayjs.extend` from `dayjs`, may change a package. */
export type MayChange = (specifier: string, name: string) => boolean;

/** Finds the statements now, and gives the way to mark them once the mutants are in place. */
export function findPackageChanges(
  file: string,
  ast: File,
  { frozen, spelled }: LiteralForms,
  mayChange: MayChange,
): { changes: PackageChange[]; probe: () => void } {
  const imports = importedNames(ast);
  const found: { statement: ExpressionStatement; chain: Node[]; change: PackageChange }[] = [];
  walk(ast.program, (statement) => {
    if (frozen.has(statement)) return 'skip';
    if (statement.type !== 'ExpressionStatement') return;
    const chain = chainOf(statement.expression);
    const [, target] = chain;
    const root = chain.at(-1);
    const specifier = root?.type === 'Identifier' ? imports.get(root.name)?.specifier : undefined;
    if (!target || !root || !specifier || chain.some((node) => spelled.has(node))) return;
    if (!mayChange(specifier, dottedName(target) ?? '')) return;
    const id = callSiteId(file, lineOf(statement), statement.loc?.start.column ?? 0);
    found.push({ statement, chain, change: { id, file, start: spanOf(root).start } });
  });
  return {
    changes: found.map(({ change }) => change),
    probe: () => found.forEach(({ statement, chain, change }) => probeChange(statement, chain, change.id)),
  };
}

/** `a.b(x);` becomes `__tddProbe().changesPackage(id), a.b(__tddProbe().changesPackage(id, x));`. */
function probeChange(statement: ExpressionStatement, chain: Node[], id: string): void {
  const probe = (...value: Expression[]): Expression =>
    t.callExpression(
      t.memberExpression(t.callExpression(t.identifier('__tddProbe'), []), t.identifier('changesPackage')),
      [t.stringLiteral(id), ...value],
    );
  const noted = <T extends Node>(node: T): T | Expression => (t.isExpression(node) ? probe(node) : node);
  for (const node of chain) {
    if (node.type === 'AssignmentExpression') node.right = noted(node.right);
    else if (isMember(node) && node.computed) node.property = noted(node.property);
    else if (isCall(node)) node.arguments = node.arguments.map(noted);
  }
  statement.expression = t.sequenceExpression([probe(), statement.expression]);
}

/** `a.b().c = 1`, then `a.b().c`, and so on down to `a`. */
function chainOf(expression: Node): Node[] {
  const node = unwrap(expression);
  if (node.type === 'AwaitExpression' || node.type === 'UnaryExpression') return chainOf(node.argument);
  if (node.type === 'AssignmentExpression') return [node, ...chainOf(node.left)];
  if (isCall(node)) return [node, ...chainOf(node.callee)];
  return isMember(node) ? [node, ...chainOf(node.object)] : [node];
}

function isCall(node: Node): node is Extract<Node, { type: 'CallExpression' | 'OptionalCallExpression' }> {
  return node.type === 'CallExpression' || node.type === 'OptionalCallExpression';
}
