import { ts } from '@ts-morph/common';
import { inner, oneLine } from '../../types/nodes.js';
import { actionOf, flagOf, nounOfPath, pathIs, singularOf, withArticle } from './words.js';

const LONGEST = 70;
/** The words for when each operator holds, and for when it does not. */
const COMPARISONS: Record<string, [string, string]> = {
  '===': ['', 'not '],
  '==': ['', 'not '],
  '!==': ['not ', ''],
  '!=': ['not ', ''],
  '>': ['over ', 'at most '],
  '>=': ['at least ', 'under '],
  '<': ['under ', 'at least '],
  '<=': ['at most ', 'over '],
};
const TESTS: Record<string, [string, string]> = {
  includes: ['includes', 'does not include'],
  has: ['has', 'does not have'],
  startsWith: ['starts with', 'does not start with'],
  endsWith: ['ends with', 'does not end with'],
};

/** A condition in English, or nothing if that would not be short and plain. `holds` is false for its opposite. */
export function conditionInWords(condition: ts.Expression, holds: boolean): string | undefined {
  const words = describe(condition, holds);
  return words !== undefined && words.length <= LONGEST ? words : undefined;
}

/** `a === b` in English. */
export function equalityInWords(left: ts.Expression, right: ts.Expression): string | undefined {
  return compare(left, '===', right, true);
}

/** When a `switch` on this takes its `default`. */
export function otherwiseInWords(subject: ts.Expression): string | undefined {
  const path = pathOf(subject);
  return path && `${pathIs(path)} anything else`;
}

function describe(condition: ts.Expression, holds: boolean): string | undefined {
  const node = inner(condition);
  if (ts.isAwaitExpression(node)) return describe(node.expression, holds);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken)
    return describe(node.operand, !holds);
  if (ts.isCallExpression(node)) return describeCall(node, holds);
  if (!ts.isBinaryExpression(node)) return describeTruth(pathOf(node), holds);
  const operator = node.operatorToken.getText();
  if (operator !== '&&' && operator !== '||') return compare(node.left, operator, node.right, holds);
  const sides = [describe(node.left, holds), describe(node.right, holds)];
  const [joint, other] = (operator === '&&') === holds ? [' and ', ' or '] : [' or ', ' and '];
  // English has no brackets to tell a mix of "and" and "or" apart.
  return sides.every((side) => side !== undefined && !side.includes(other)) ? sides.join(joint) : undefined;
}

function describeTruth(path: string | undefined, holds: boolean): string | undefined {
  if (path === undefined) return undefined;
  const counted = countedBy(path);
  if (counted) return `${pathIs(counted)} ${holds ? 'not ' : ''}empty`;
  // Without a flag's name it may be a number or a boolean as well as an object, and "set" is true of them all.
  return flagOf(path, holds) ?? `${pathIs(path)} ${holds ? 'set' : 'not set'}`;
}

function describeCall({ expression, arguments: args }: ts.CallExpression, holds: boolean): string | undefined {
  const callee = pathOf(expression);
  if (callee === undefined) return undefined;
  const [, holder = '', name = ''] = /^(?:(.*)\.)?([^.]*)$/.exec(callee) ?? [];
  const [operand, path] = args[0] && args.length === 1 ? [operandOf(args[0]), pathOf(args[0])] : [];
  if (operand && holder && Object.hasOwn(TESTS, name))
    return `${nounOfPath(holder)} ${TESTS[name]?.[holds ? 0 : 1]} ${operand}`;
  if (path && callee === 'Array.isArray') return `${pathIs(path)} ${holds ? 'a' : 'no'} list`;
  if (path && name === 'isNaN') return `${pathIs(path)} ${holds ? 'not ' : ''}a number`;
  if (path && name === 'test')
    return `${nounOfPath(path)} ${holds ? 'matches' : 'does not match'} ${nounOfPath(holder)}`;
  if (path && /^existsSync$|^exists$/.test(name)) return `${nounOfPath(path)} ${holds ? 'exists' : 'does not exist'}`;
  if (holder && /^(some|every)$/.test(name)) {
    const count = name === 'some' ? (holds ? 'some' : 'no') : holds ? 'every' : 'not every';
    return `${count} ${singularOf(nounOfPath(holder).replace(/^the (.*'s? )?/, ''))} matches`;
  }
  if (actionOf(name)?.verb === 'find') return `${name} finds ${holds ? 'something' : 'nothing'}`;
  if (args.length === 0 && !holder && /^(is|has|can|should)[A-Z]/.test(name)) return `${name} returns ${holds}`;
  const flag =
    args.length === 0 ? flagOf(callee, holds) : path && /^is[A-Z]/.test(name) && flagOf(`${path}.${name}`, holds);
  return flag || undefined;
}

function compare(left: ts.Expression, operator: string, right: ts.Expression, holds: boolean): string | undefined {
  const typed = inner(left);
  if (ts.isTypeOfExpression(typed)) return describeType(pathOf(typed.expression), operator, right, holds);
  const holder = operator === 'in' ? pathOf(right) : undefined;
  if (holder && ts.isStringLiteral(left))
    return `${nounOfPath(holder)} ${holds ? 'has' : 'lacks'} ${nounOfPath(left.text)}`;
  const path = pathOf(left);
  if (path === undefined) return undefined;
  if (operator === 'instanceof')
    return `${pathIs(path)} ${holds ? 'a' : 'no'} ${oneLine(right)}`.replace(/ a (?=[AEIO]\w*$)/, ' an ');
  const relation = COMPARISONS[operator]?.[holds ? 0 : 1];
  const operand = operandOf(right);
  if (relation === undefined || operand === undefined) return undefined;
  const counted = countedBy(path);
  if (counted && operand === '0' && relation !== 'at least ' && relation !== 'under ')
    return describeTruth(path, relation === 'not ' || relation === 'over ');
  // `todo.userId !== userId` would read as nonsense.
  if (ts.isIdentifier(right) && nounOfPath(path).endsWith(operand.replace(/^the /, "'s ")))
    return `${pathIs(path)} ${relation}the given one`;
  if (/^(null|undefined)$/.test(operand)) return `${pathIs(path)} ${relation === '' ? 'missing' : 'present'}`;
  return `${pathIs(path)} ${relation}${/^(''|"")$/.test(operand) ? 'empty' : operand}`;
}

function describeType(
  path: string | undefined,
  operator: string,
  type: ts.Expression,
  holds: boolean,
): string | undefined {
  const relation = COMPARISONS[operator]?.[holds ? 0 : 1];
  if (path === undefined || relation === undefined || !ts.isStringLiteralLike(type)) return undefined;
  if (type.text === 'undefined') return `${pathIs(path)} ${relation === '' ? 'missing' : 'present'}`;
  return `${pathIs(path)} ${relation}${withArticle(type.text)}`;
}

function countedBy(path: string): string | undefined {
  return /^(?!this\.\w+$)(.+)\.(length|size)$/.exec(path)?.[1];
}

function operandOf(expression: ts.Expression): string | undefined {
  const node = inner(expression);
  const text = oneLine(node);
  if (ts.isLiteralExpression(node) || /^(null|undefined|true|false|-\d+)$/.test(text)) return text;
  const path = pathOf(node);
  // An enum's member is known by its own name.
  return path && (/^[A-Z]\w*\.\w+$/.test(path) ? path.replace(/.*\./, '') : nounOfPath(path));
}

function pathOf(expression: ts.Expression): string | undefined {
  const node = inner(expression);
  if (ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword) return node.getText();
  if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) return undefined;
  const holder = pathOf(node.expression);
  if (holder === undefined) return undefined;
  if (ts.isPropertyAccessExpression(node)) return `${holder}.${node.name.text}`;
  const key = node.argumentExpression;
  if (ts.isNumericLiteral(key)) return `${holder}[${key.text}]`;
  return ts.isStringLiteral(key) ? `${holder}.${key.text}` : undefined;
}
