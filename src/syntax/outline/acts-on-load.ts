import type { Class, Node } from 'oxc-parser';
import { visitNodes } from './parse.js';

/**
 * Whether evaluating a statement or an expression may run code or throw. It answers no only for definitions and for
 * plain data, of which no mutant can do either. Reading a member counts, since a mutant may have emptied the object.
 */
export function actsOnLoad(node: Node | null | undefined): boolean {
  switch (node?.type) {
    case undefined:
    case 'EmptyStatement':
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
    case 'Identifier':
      return false;
    case 'Literal':
      // A mutant may make a pattern that does not compile.
      return 'regex' in node;
    case 'TemplateLiteral':
      return node.expressions.length > 0;
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
      return actsOnLoad(node.expression);
    case 'VariableDeclaration':
      return node.declarations.some(({ id, init }) => id.type !== 'Identifier' || actsOnLoad(init));
    case 'ArrayExpression':
      return node.elements.some(actsOnLoad);
    case 'ObjectExpression':
      return node.properties.some(actsOnLoad);
    case 'Property':
      return node.computed || actsOnLoad(node.value);
    case 'TSEnumDeclaration':
      return node.body.members.some(({ initializer }) => actsOnLoad(initializer));
    case 'ClassDeclaration':
    case 'ClassExpression':
      return classActsOnLoad(node);
    default:
      return true;
  }
}

function classActsOnLoad(node: Class): boolean {
  let isDecorated = false;
  visitNodes(node, ({ type }) => (isDecorated ||= type === 'Decorator'));
  const acts = (member: Class['body']['body'][number]): boolean =>
    member.type === 'StaticBlock' ||
    (member.type !== 'TSIndexSignature' && (member.computed || (member.static && actsOnLoad(member.value))));
  return isDecorated || actsOnLoad(node.superClass) || node.body.body.some(acts);
}
