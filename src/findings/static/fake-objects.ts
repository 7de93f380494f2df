import type { Node, ObjectExpression } from '@babel/types';
import type { Original } from '../../types/originals.js';
import { dottedName, isTypeWrapper, rootName, spanOf, walk } from '../../syntax/tree.js';
import { t } from '../../syntax/babel-types.js';
import { isMockApiName } from '../../syntax/dialects/dialects.js';
import type { FileDoubles } from './file-doubles.js';
import { isCast, membersOf, methodCall, returnsOf, type Member } from './origins.js';

/** An object literal, in a place where something real is expected. */
export interface FakeObject {
  object: ObjectExpression;
  original: Original;
  /** Whether the compiler never compared the two. */
  isUnchecked: boolean;
}

/** What is passed to these takes the place of nothing real. */
const NOT_PRODUCTION_CODE = ['it', 'test', 'describe', 'Object', 'JSON', 'console'];
const DEPTH = 4;

/** The objects that are cast to a type, declared or passed as one, or provided for a class. */
export function findFakeObjects(doubles: FileDoubles): FakeObject[] {
  const fakes: FakeObject[] = [];
  const isTyped = /\.[cm]?tsx?$/.test(doubles.code.file);
  const add = (value: Node, original: Original, isUnchecked: boolean): void => {
    const object = doubles.objectOf(value);
    if (object) fakes.push({ object, original, isUnchecked });
  };
  const addExpected = (value: Node): void =>
    add(value, { kind: 'expected', at: spanOf(value) }, !isTyped || doubles.originOf(value).isRetyped);
  const addProvided = (token: Node | undefined, value: Node | undefined): void => {
    if (token && value && dottedName(token)) add(value, { kind: 'instance', at: spanOf(token) }, true);
  };

  walk(doubles.code.ast.program, (node, [parent]) => {
    if (isTypeWrapper(node) && parent && !isTypeWrapper(parent)) {
      if (isCast(node) || t.isTSSatisfiesExpression(node)) addExpected(node);
    } else if (t.isVariableDeclarator(node) && node.init && t.isIdentifier(node.id) && node.id.typeAnnotation) {
      addExpected(node.init);
    } else if (t.isAssignmentExpression(node)) {
      addExpected(node.right);
    } else if (t.isNewExpression(node) || t.isCallExpression(node)) {
      const method = methodCall(node);
      if (method?.name === 'useValue' && t.isCallExpression(method.receiver)) {
        addProvided(method.receiver.arguments[0], node.arguments[0]);
      } else if (t.isNewExpression(node) || mayBeProductionCode(rootName(node))) {
        node.arguments.forEach(addExpected);
      }
    } else if (t.isObjectExpression(node)) {
      const valueOf = (name: string): Node | undefined => membersOf(node).find(({ key }) => key === name)?.value;
      const factory = valueOf('useFactory');
      addProvided(valueOf('provide'), t.isFunction(factory) ? returnsOf(factory)[0] : valueOf('useValue'));
    }
  });
  return fakes;
}

export interface NestedMember extends Member {
  /** The keys that lead to it, ending with its own. */
  keys: string[];
  /** Whether a cast lies between the outermost object and it. */
  isRetyped: boolean;
}

/** An object's members, and those of the objects in it. */
export function nestedMembers(doubles: FileDoubles, object: ObjectExpression, outer?: NestedMember): NestedMember[] {
  return membersOf(object).flatMap((own) => {
    const isRetyped = (outer?.isRetyped ?? false) || doubles.originOf(own.value).isRetyped;
    const member = { ...own, keys: [...(outer?.keys ?? []), own.key], isRetyped };
    const inner = member.keys.length < DEPTH ? doubles.objectOf(own.value) : undefined;
    return [member, ...(inner ? nestedMembers(doubles, inner, member) : [])];
  });
}

function mayBeProductionCode(name: string): boolean {
  return !isMockApiName(name) && !NOT_PRODUCTION_CODE.includes(name);
}
