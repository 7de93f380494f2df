// Stryker takes `value as T` for a type, and skips the value. Here it is shown each such value as a program of its own.
import type { File, Node, TSAsExpression } from '@babel/types';
import type { Mutant } from '../../domain/mutant.js';
import { t } from '../../syntax/babel-types.js';
import { dottedName, isMember, unwrap, walk } from '../../syntax/tree.js';
import { addedId } from './added-mutants.js';
import { calleeOf } from './literal-forms.js';
import { renumberSwitches } from './renumber-switches.js';

/** The casts whose values are worth mutating, the outer before the inner. */
export function findCasts(ast: File, frozen: Map<Node, string>): TSAsExpression[] {
  const casts: TSAsExpression[] = [];
  walk(ast.program, (node, parents) => {
    if (frozen.has(node) || node.type === 'Decorator' || node.type === 'TSEnumDeclaration') return 'skip';
    if (node.type !== 'TSAsExpression') return;
    if (isEnumLike(node)) return 'skip';
    const user = parents.find((parent) => unwrap(parent) === parent);
    if (!user || !needsItAsWritten(user, unwrap(node))) casts.push(node);
  });
  return casts;
}

/** `place` has Stryker mutate a tree, and numbers its mutants from `firstMutantId`. */
export async function mutateCast(
  cast: TSAsExpression,
  firstMutantId: number,
  place: (ast: File) => Promise<Mutant[]>,
): Promise<Mutant[]> {
  const { loc } = cast;
  // Stryker would take a string that is a statement of its own for a directive.
  const statement = { type: 'ReturnStatement', argument: cast.expression, loc } as const;
  const ast = t.file({ ...t.program([statement]), loc });
  const mutants = (await place(ast)).map((mutant) => ({ ...mutant, id: addedId(mutant) }));
  renumberSwitches(statement.argument, (index) => Number(mutants[index]?.id) - firstMutantId);
  cast.expression = statement.argument;
  return mutants;
}

/** Plain constants under `as const` declare a type as much as a value, like an enum, which Stryker leaves alone too. */
function isEnumLike({ typeAnnotation: type, expression }: TSAsExpression): boolean {
  return type.type === 'TSTypeReference' && t.isIdentifier(type.typeName, { name: 'const' }) && isConstant(expression);
}

function isConstant(value: Node | null): boolean {
  const node = value && unwrap(value);
  if (node?.type === 'ArrayExpression') return node.elements.every(isConstant);
  if (node?.type === 'ObjectExpression') return node.properties.every(isConstant);
  if (node?.type === 'ObjectProperty') return isConstant(node.value);
  if (node?.type === 'UnaryExpression' || node?.type === 'SpreadElement') return isConstant(node.argument);
  if (node?.type === 'TemplateLiteral') return node.expressions.every(isConstant);
  return !node || t.isLiteral(node) || dottedName(node) !== undefined;
}

/** A switch would cost a method its `this`, make `delete` do nothing, and hide a module's name from the bundler. */
function needsItAsWritten(user: Node, value: Node): boolean {
  const callee = calleeOf(user);
  if (callee?.type === 'Import' || t.isIdentifier(callee, { name: 'require' })) return true;
  return isMember(value) && (callee === value || t.isUnaryExpression(user, { operator: 'delete' }));
}
