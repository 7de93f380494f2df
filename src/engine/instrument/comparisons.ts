// Lets a scaffold's search see what each check compared. The checks themselves stay native, and audits get none of this.
import type { Expression, File, Node } from '@babel/types';
import { t } from '../../syntax/babel-types.js';
import { dottedName, hasNode, isCall, isMember, keyName, walk, type Call } from '../../syntax/tree.js';

const OPERATOR = /^([<>]=?|[!=]==?|in|instanceof)$/;
const METHOD = /^(includes|indexOf|has|get|startsWith|endsWith|test|exec|match)$/;
const [LEFT, RIGHT] = ['__tddLeft', '__tddRight'];

/** The functions that traced code calls. Each gives back its first argument. */
export const TRACING_PRELUDE = `
function __tddCompared(result, site, operator, left, right) {
  var listener = __tddProbe().onComparison;
  if (listener) listener(site, operator, result, left, right);
  return result;
}
function __tddTested(value, site) { return __tddCompared(value, site, 'truthy', value); }
function __tddSwitched(value) { return (__tddSwitched.value = value); }
function __tddCase(value, site) {
  __tddCompared(__tddSwitched.value === value, site, '===', __tddSwitched.value, value);
  return value;
}
`;

export function traceComparisons(file: string, ast: File, frozen: Iterable<Node>): void {
  // Stryker's copies of a node share its location.
  const untouchable = new Set([...frozen].map(({ loc }) => loc));
  const nodes = new Set<Node>();
  walk(ast.program, (node) => {
    if (node.type === 'Decorator' || node.type === 'TSEnumDeclaration') return 'skip';
    if (node.loc && untouchable.has(node.loc)) return 'skip';
    return void nodes.add(node);
  });

  let count = 0;
  const site = (): Expression => t.stringLiteral(`${file}#${count++}`);
  const tested = (value: Expression): Expression => call('__tddTested', value, site());
  for (const node of [...nodes].reverse()) {
    if (node.type === 'BinaryExpression' && OPERATOR.test(node.operator) && node.left.type !== 'PrivateName') {
      const check = t.binaryExpression(node.operator, t.identifier(LEFT), t.identifier(RIGHT));
      replace(node, reported(check, site(), node.operator, [node.left, node.right]));
    } else if (isCall(node)) {
      traceLookup(node, site);
    } else if (node.type === 'LogicalExpression' && node.operator !== '??') {
      node.left = tested(node.left);
    } else if (node.type === 'UnaryExpression' && node.operator === '!') {
      node.argument = tested(node.argument);
    } else if (node.type === 'IfStatement' || (node.type === 'ConditionalExpression' && !isMutantSwitch(node.test))) {
      node.test = tested(node.test);
    } else if (node.type === 'SwitchStatement') {
      node.discriminant = call('__tddSwitched', node.discriminant);
      for (const clause of node.cases) clause.test &&= call('__tddCase', clause.test, site());
    }
  }
}

/** `list.includes(item)` and the like. The argument stays in its place, so that `?.` still skips it. */
function traceLookup(node: Call, site: () => Expression): void {
  const { callee } = node;
  const [argument] = node.arguments;
  if (!isMember(callee) || !t.isExpression(argument) || callee.object.type === 'Super') return;
  const method = keyName(callee.property, callee.computed) ?? '';
  if (!METHOD.test(method) || hasNode(node, ({ type }) => /^(Await|Yield)Expression$/.test(type))) return;
  // A call that gives more than a yes or no may be in the middle of a chain, which must stay whole.
  if (node.type === 'OptionalCallExpression' && /^(get|exec|match|indexOf)$/.test(method)) return;
  const isInChain = callee.object.type.startsWith('Optional');
  if (isInChain && dottedName(callee.object) === undefined) return;
  const check = {
    ...node,
    callee: isInChain ? callee : { ...callee, object: t.identifier(LEFT) },
    arguments: [t.assignmentExpression('=', t.identifier(RIGHT), argument), ...node.arguments.slice(1)],
  };
  replace(node, reported(check, site(), method, [isInChain ? t.cloneNode(callee.object) : callee.object]));
}

/** `((left, right) => __tddCompared(check, site, operator, left, right))(...operands)`. */
function reported(check: Expression, site: Expression, operator: string, operands: Expression[]): Expression {
  const names = (): ReturnType<typeof t.identifier>[] => [t.identifier(LEFT), t.identifier(RIGHT)];
  const body = call('__tddCompared', check, site, t.stringLiteral(operator), ...names());
  return t.callExpression(t.arrowFunctionExpression(names(), body), operands);
}

function isMutantSwitch(test: Node): boolean {
  return isCall(test) && dottedName(test.callee) === 'stryMutAct_9fa48';
}

function call(name: string, ...args: Expression[]): Expression {
  return t.callExpression(t.identifier(name), args);
}

function replace(node: Node, replacement: Node): void {
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, replacement);
}
