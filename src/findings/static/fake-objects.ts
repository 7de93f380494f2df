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

/** Any value in a place where something real is expected. */
interface StandIn extends Omit<FakeObject, 'object'> {
  value: Node;
  /** Whether a container is to build the stand-in from it. */
  isClass?: boolean;
}

export function findFakeObjects(doubles: FileDoubles): FakeObject[] {
  return findStandIns(doubles).flatMap(({ value, original, isUnchecked }) => {
    const object = doubles.objectOf(value);
    return object ? { object, original, isUnchecked } : [];
  });
}

/** The values that are cast to a type, declared or passed as one, or provided for a class. */
export function findStandIns(doubles: FileDoubles): StandIn[] {
  const standIns: StandIn[] = [];
  const isTyped = /\.[cm]?tsx?$/.test(doubles.code.file);
  const addExpected = (value: Node): void => {
    const isUnchecked = !isTyped || doubles.originOf(value).isRetyped;
    standIns.push({ value, original: { kind: 'expected', at: spanOf(value) }, isUnchecked });
  };
  const addProvided = (token: Node | undefined, value: Node | undefined, isClass = false): void => {
    if (token && value && dottedName(token))
      standIns.push({ value, original: { kind: 'instance', at: spanOf(token) }, isUnchecked: true, isClass });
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
      if ((method?.name === 'useValue' || method?.name === 'useClass') && t.isCallExpression(method.receiver)) {
        addProvided(method.receiver.arguments[0], node.arguments[0], method.name === 'useClass');
      } else if (t.isNewExpression(node) || mayBeProductionCode(rootName(node))) {
        node.arguments.forEach(addExpected);
      }
    } else if (t.isObjectExpression(node)) {
      const valueOf = (name: string): Node | undefined => membersOf(node).find(({ key }) => key === name)?.value;
      const factory = valueOf('useFactory');
      addProvided(valueOf('provide'), t.isFunction(factory) ? returnsOf(factory)[0] : valueOf('useValue'));
      addProvided(valueOf('provide'), valueOf('useClass'), true);
    }
  });
  return standIns;
}

export interface NestedMember extends Member {
  /** The keys that lead to it, ending with its own. */
  keys: string[];
  /** Whether a cast lies between the outermost object and it. */
  isRetyped: boolean;
}

/** The members, and those of the objects in them. */
export function nestedMembers(doubles: FileDoubles, members: Member[], outer?: NestedMember): NestedMember[] {
  return members.flatMap((own) => {
    const isRetyped = (outer?.isRetyped ?? false) || doubles.originOf(own.value).isRetyped;
    const member = { ...own, keys: [...(outer?.keys ?? []), own.key], isRetyped };
    const inner = member.keys.length < DEPTH ? doubles.objectOf(own.value) : undefined;
    return [member, ...(inner ? nestedMembers(doubles, membersOf(inner), member) : [])];
  });
}

function mayBeProductionCode(name: string): boolean {
  return !isMockApiName(name) && !NOT_PRODUCTION_CODE.includes(name);
}
