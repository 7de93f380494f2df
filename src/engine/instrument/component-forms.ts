// What the compilers of Vue and Svelte read at the top of a script, beyond the calls that `literal-forms.ts` lists.
import type { Node, Program, VariableDeclarator } from '@babel/types';
import { t } from '../../syntax/babel-types.js';
import { hasNode, leadingName, unwrap, walk } from '../../syntax/tree.js';

/** `macros` are the calls of Vue's macros whose arguments it moves out of `setup`. */
export function componentFormsIn({ body }: Program, macros: Node[]): Node[] {
  const declarators = body.flatMap((statement) => (t.isVariableDeclaration(statement) ? statement.declarations : []));
  // The defaults in `const { size = 'm' } = defineProps()` move with the macro.
  const patterns = declarators
    .filter(({ id, init }) => t.isObjectPattern(id) && init && hasNode(init, (node) => macros.includes(node)))
    .map(({ id }) => id);
  return [...body.filter(isReadBySvelte), ...patterns, ...constantsReadBy([...macros, ...patterns], declarators)];
}

function isReadBySvelte(statement: Node): boolean {
  // A `$:` reruns when a name in it changes, and a switch would keep the names that its mutant takes out.
  if (statement.type === 'LabeledStatement') return statement.label.name === '$';
  return statement.type === 'ExpressionStatement' && leadingName(statement.expression) === '$inspect';
}

/** A macro may name a constant of `<script setup>` only while that is made of literals, so that it can move too. */
function constantsReadBy(readers: Node[], declarators: VariableDeclarator[]): Node[] {
  const names = new Set<string>();
  for (const reader of readers)
    walk(reader, (node, [parent, grandparent]) => {
      if (t.isIdentifier(node) && parent && t.isReferenced(node, parent, grandparent)) names.add(node.name);
    });
  return declarators.flatMap(({ id, init }) =>
    t.isIdentifier(id) && names.has(id.name) && init && isMadeOfLiterals(init) ? init : [],
  );
}

function isMadeOfLiterals(value: Node): boolean {
  return !hasNode(unwrap(value), (node) => /^(Identifier|(Object|Array|\w*Function)Expression)$/.test(node.type));
}
