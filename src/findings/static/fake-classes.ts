import type { Class, Node } from '@babel/types';
import type { Original } from '../../types/originals.js';
import { t } from '../../syntax/babel-types.js';
import { dottedName, findAll, hasNode, keyName, spanOf } from '../../syntax/tree.js';
import { answerKindOf } from './answers.js';
import { findStandIns } from './fake-objects.js';
import type { FileDoubles } from './file-doubles.js';
import { answersOf, doubleAt, type Imitation } from './imitations.js';
import { isCast, membersOf, returnsOf, type Member } from './origins.js';

interface FakeClass {
  fake: Class;
  original: Original;
  /** Whether the compiler never compared the two. */
  isUnchecked: boolean;
}

/** The answers of the classes that implement or extend a real type, or whose instances are put in place of one. */
export function inFakeClasses(doubles: FileDoubles): Imitation[] {
  const classes = findAll(doubles.code.ast.program, t.isClass);
  if (classes.length === 0) return [];
  return [...classes.flatMap((fake) => declaredBy(doubles, fake)), ...putInPlace(doubles)].flatMap(
    ({ fake, original, isUnchecked }) =>
      membersOfClass(fake).flatMap(({ key, value, property }) => {
        const site = doubles.siteOf(value);
        if (!site) return [];
        const answers = answersOf(doubles, site);
        const isLoose =
          isUnchecked || site.kind === 'mock' || hasNode(property, (n) => isCast(n) || t.isTSAnyKeyword(n));
        return { double: doubleAt(site, key), original, keys: [key], answers, needsTypes: isLoose };
      }),
  );
}

/** What `new` gives for a class, or for a mock function that builds an object in a class's place. */
export function instanceMembers(doubles: FileDoubles, constructor: Node): Member[] {
  const site = doubles.siteOf(constructor);
  const setUps = site?.kind === 'mock' ? doubles.setUpsOf(site).filter((call) => answerKindOf(call) === 'runs') : [];
  return [constructor, ...setUps.flatMap((call) => call.arguments.slice(0, 1))].flatMap((maker) => {
    const { node, path } = doubles.originOf(maker);
    if (path.length > 0) return [];
    if (t.isClass(node)) return membersOfClass(node);
    const built = t.isFunction(node) ? returnsOf(node) : [];
    return built.flatMap((value) => doubles.objectOf(value) ?? []).flatMap(membersOf);
  });
}

function declaredBy({ code }: FileDoubles, fake: Class): FakeClass[] {
  const isUnchecked = !/\.[cm]?tsx?$/.test(code.file);
  const bases = [...(fake.implements ?? []), ...(fake.superClass ? [fake.superClass] : [])];
  return bases.map((base) => ({
    fake,
    original: { kind: 'value', at: spanOf(base) },
    isUnchecked,
  }));
}

function putInPlace(doubles: FileDoubles): FakeClass[] {
  return findStandIns(doubles).flatMap(({ value, isClass, ...place }) => {
    const made = doubles.originOf(value);
    const constructor = isClass ? value : t.isNewExpression(made.node) && made.path.length === 0 && made.node.callee;
    const origin = constructor ? doubles.originOf(constructor) : undefined;
    return origin?.path.length === 0 && t.isClass(origin.node) ? { fake: origin.node, ...place } : [];
  });
}

/** The methods and properties of an instance, with those that its constructor assigns. */
function membersOfClass({ body }: Class): Member[] {
  return body.body.flatMap((property): Member[] => {
    if (t.isClassMethod(property, { kind: 'constructor' })) {
      return findAll(property, t.isAssignmentExpression).flatMap(({ left, right }) => {
        const [holder, key, ...deeper] = dottedName(left)?.split('.') ?? [];
        return holder === 'this' && key && deeper.length === 0 ? { key, value: right, property: right } : [];
      });
    }
    if ((!t.isClassMethod(property) && !t.isClassProperty(property)) || property.static) return [];
    const key = keyName(property.key, property.computed);
    const value = t.isClassMethod(property) ? property : property.value;
    return key !== undefined && value ? [{ key, value, property }] : [];
  });
}
