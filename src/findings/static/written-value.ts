import type { Node, ObjectExpression } from '@babel/types';
import { COPY_LIMITS } from '../../domain/calls/copy.js';
import { isObjectPattern, type Pattern } from '../../domain/calls/pattern.js';
import { t } from '../../syntax/babel-types.js';
import type { Scopes } from '../../syntax/scopes.js';
import { dottedName, isMember, keyName, unwrap, walk } from '../../syntax/tree.js';
import { mayPassThroughPromise, originOf } from './origins.js';

const UNKNOWN: Pattern = { is: 'masked' };
const reassigned = new WeakMap<Node, Set<string>>();

/** The value of an expression as far as the text shows it, with holes for the rest. */
export function writtenValue(scopes: Scopes, expression: Node): Pattern {
  const changed = keysAssignedIn(scopes.ancestor(expression, t.isProgram) ?? expression);
  let left = COPY_LIMITS.values;
  return read(expression, 0);

  function read(start: Node, depth: number): Pattern {
    const { node, path } = originOf(scopes, start);
    if (path.length > 0 || depth > COPY_LIMITS.depth || left-- <= 0 || mayPassThroughPromise(scopes, start))
      return UNKNOWN;
    if (t.isStringLiteral(node) || t.isNumericLiteral(node) || t.isBooleanLiteral(node)) return node.value;
    if (t.isNullLiteral(node)) return null;
    if (t.isTemplateLiteral(node))
      return node.expressions.length === 0 ? (node.quasis[0]?.value.cooked ?? '') : { is: 'masked', type: 'string' };
    if (t.isUnaryExpression(node, { operator: '-' }) && t.isNumericLiteral(node.argument)) return -node.argument.value;
    if (t.isNewExpression(node) && dottedName(node.callee) === 'Date') return { is: 'masked', type: 'date' };
    if (t.isObjectExpression(node)) return { is: 'object', fields: Object.fromEntries(fieldsOf(node, depth + 1)) };
    if (!t.isArrayExpression(node)) return UNKNOWN;
    // A spread shifts what follows it.
    const spread = node.elements.findIndex((item) => t.isSpreadElement(item));
    return node.elements
      .slice(0, spread < 0 ? undefined : spread)
      .map((item) => (item ? read(item, depth + 1) : UNKNOWN));
  }

  function fieldsOf({ properties }: ObjectExpression, depth: number): [string, Pattern][] {
    return properties.reduce<[string, Pattern][]>((before, property) => {
      if (t.isSpreadElement(property)) {
        const spread = read(property.argument, depth);
        const { node } = originOf(scopes, property.argument);
        // What cannot be read in full may override any field before it.
        const isWhole =
          t.isObjectExpression(node) && node.properties.every((one) => 'computed' in one && !one.computed);
        return [
          ...(isWhole && isObjectPattern(spread) ? before : []),
          ...(isObjectPattern(spread) ? Object.entries(spread.fields) : []),
        ];
      }
      const key = keyName(property.key, property.computed);
      if (key === undefined) return [];
      const isKnown = t.isObjectProperty(property) && !changed.has(key);
      return [...before, [key, isKnown ? read(property.value, depth) : UNKNOWN]];
    }, []);
  }
}

/** A fixture's field may hold something else by the time that it is used, if the file assigns to one of that name. */
function keysAssignedIn(program: Node): Set<string> {
  const known = reassigned.get(program);
  if (known) return known;
  const keys = new Set<string>();
  walk(program, (node) => {
    const target = t.isAssignmentExpression(node) ? unwrap(node.left) : undefined;
    const key = target && isMember(target) ? keyName(target.property, target.computed) : undefined;
    if (key !== undefined) keys.add(key);
  });
  reassigned.set(program, keys);
  return keys;
}
