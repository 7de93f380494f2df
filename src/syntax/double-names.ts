import type { File, Node } from '@babel/types';
import { dottedName, isTypeWrapper, keyName, unwrap, walk } from './tree.js';
import { readMockCall } from './dialects/dialects.js';

export interface DoubleName {
  /** What people would call it: `gateway.charge`. Empty when it has no name of its own. */
  name: string;
  /** Whether the name is also an expression for it, where its first word is in scope. */
  isExpression: boolean;
}

/** Names a double after the properties, class and variable that hold it. `parents` runs from the nearest outward. */
export function nameDouble(node: Node, parents: readonly Node[]): DoubleName {
  const keys: string[] = [];
  const named = (holder: string | undefined, isExpression: boolean): DoubleName => ({
    name: [holder, ...keys].filter(Boolean).join('.'),
    isExpression: isExpression && holder !== undefined,
  });

  for (const [depth, current] of [node, ...parents].entries()) {
    switch (current.type) {
      case 'ObjectProperty':
      case 'ObjectMethod':
      case 'ClassMethod':
      case 'ClassProperty': {
        // A double that is made inside a method does not take the method's name.
        if (depth > 0 && current.type.endsWith('Method')) return named(undefined, false);
        const key = keyName(current.key, current.computed);
        if (key === 'useValue') return named(providedToken(parents[depth]), false);
        // The path of a module, among the stand-ins that a loader is given.
        if (key?.includes('/')) return named(undefined, false);
        if (key !== undefined && key !== 'constructor') keys.unshift(key);
        break;
      }
      case 'ClassDeclaration':
      case 'ClassExpression':
        if (current.id) return named(current.id.name, false);
        break;
      case 'FunctionDeclaration':
        return named(depth === 0 ? current.id?.name : undefined, true);
      case 'VariableDeclarator':
        return named(current.id.type === 'ObjectPattern' ? keys.shift() : dottedName(current.id), true);
      case 'AssignmentExpression':
        return named(dottedName(current.left), true);
      default:
        if (
          depth > 0 &&
          !isHoisting(parents.slice(depth - 1)) &&
          !passesValueOn(current, depth === 1 ? node : parents[depth - 2])
        )
          return named(undefined, false);
    }
  }
  return named(undefined, false);
}

/** The variable that holds what a container gives for each token: `repository = module.get(Repository)`. */
export function providerAliases(ast: File): Map<string, string> {
  const aliases = new Map<string, string>();
  walk(ast.program, (node) => {
    if (node.type !== 'AssignmentExpression' || node.left.type !== 'Identifier') return;
    const call = unwrap(node.right);
    const isLookup = call.type === 'CallExpression' && /\.(get|inject)$/.test(dottedName(call.callee) ?? '');
    const token = isLookup && call.arguments[0] && tokenName(call.arguments[0]);
    if (token) aliases.set(token, node.left.name);
  });
  return aliases;
}

export function throughAlias<T extends DoubleName>(double: T, aliases: Map<string, string>): T {
  const [token = '', ...keys] = double.name.split('.');
  const alias = double.isExpression ? undefined : aliases.get(token);
  return alias === undefined ? double : { ...double, name: [alias, ...keys].join('.'), isExpression: true };
}

/** Whether the first of `nodes` lies on the way from a value out to the result of `vi.hoisted(() => value)`. */
function isHoisting(nodes: readonly Node[]): boolean {
  const call = nodes.find(({ type }) => !/^(ReturnStatement|BlockStatement|ArrowFunctionExpression)$/.test(type));
  return call !== undefined && readMockCall(call)?.is === 'hoisting';
}

function passesValueOn(node: Node, child: Node | undefined): boolean {
  if (node.type === 'CallExpression') return node.callee === child;
  if (node.type === 'MemberExpression') return node.object === child;
  return isTypeWrapper(node) || node.type === 'ObjectExpression' || node.type === 'ClassBody';
}

/** The token of a Nest or Angular provider: `{ provide: Token, useValue: … }`. */
function providedToken(provider: Node | undefined): string | undefined {
  if (provider?.type !== 'ObjectExpression') return undefined;
  const token = provider.properties
    .filter((property) => property.type === 'ObjectProperty')
    .find(({ key, computed }) => keyName(key, computed) === 'provide')?.value;
  return token && tokenName(token);
}

function tokenName(token: Node): string | undefined {
  if (token.type === 'CallExpression') return token.arguments[0] && dottedName(token.arguments[0]);
  return keyName(token, false) ?? dottedName(token);
}
