import type { CallExpression, Node, ObjectExpression } from '@babel/types';
import { digest } from '../../domain/collections.js';
import type { Original } from '../../types/originals.js';
import type { DoubleSite } from '../../syntax/double-sites.js';
import {
  contains,
  dottedName,
  findAll,
  hasNode,
  isMember,
  keyName,
  lastName,
  lineOf,
  spanOf,
  unwrap,
} from '../../syntax/tree.js';
import { t } from '../../syntax/babel-types.js';
import type { Double } from '../../domain/finding.js';
import { readMockCall } from '../../syntax/dialects/dialects.js';
import type { GivenAnswer } from '../given-answer.js';
import { dialectOf } from '../project-dialect.js';
import { answersOfFunction, answersSetBy } from './answers.js';
import type { FileDoubles, Stubbing } from './file-doubles.js';
import { isCast, membersOf, returnsOf, steeredMock } from './origins.js';
import { nestedMembers, type FakeObject } from './fake-objects.js';

/** A double, the member at `keys` in `original` that it imitates, and the answers that it is given. */
export interface Imitation {
  double: Double;
  original: Original;
  keys: string[];
  answers: GivenAnswer[];
  /** The code that names the member. Missing where a member that the original lacks would be no lie. */
  namedBy?: Node;
  /** Whether a member that the original lacks is a lie only if production code uses it. */
  mayBeHelper?: boolean;
  /** Whether it could be a lie that neither the project's compiler nor the source's text rules out. */
  needsTypes: boolean;
}

/** Members that the real thing need not have: interop flags, and helpers that a fake offers to its tests. */
const NO_REAL_MEMBER = /^(_|default$|then$|mock([A-Z_]|$))/;

/** The doubles in fake objects, the spies, and the answers for doubles that are made elsewhere. */
export function findImitations(doubles: FileDoubles, fakes: FakeObject[]): Imitation[] {
  const mustBeReal = realMemberTest(doubles);
  return [
    ...fakes.flatMap((fake) => inFakeObject(doubles, fake, mustBeReal)),
    ...doubles.code.sites.flatMap((site) => ofReplacedMember(doubles, site)),
    ...doubles.stubbings.flatMap((stubbing) => (stubbing.site ? [] : ofStubbing(doubles, stubbing))),
  ];
}

type MustBeReal = (key: string, site?: DoubleSite) => boolean;

/** Tells whether the real thing must have a member too. One that the test calls itself is a helper. */
export function realMemberTest(doubles: FileDoubles): MustBeReal {
  const called = new Set(doubles.calls.map(({ callee }) => doubles.siteOf(callee)));
  return (key, site) => !NO_REAL_MEMBER.test(key) && !(site && called.has(site));
}

function inFakeObject(
  doubles: FileDoubles,
  { object, original, isUnchecked }: FakeObject,
  mustBeReal: MustBeReal,
): Imitation[] {
  const isFlat = isFluent(doubles, object);
  return nestedMembers(doubles, membersOf(object)).flatMap(({ key, keys, value, property, isRetyped }) => {
    const site = doubles.siteOf(value);
    if (site?.kind !== 'mock' && site?.kind !== 'function') return [];
    const answers = [...answersOf(doubles, site), ...answersOfSpiesOn(doubles, site)];
    const isHidden = isUnchecked || isRetyped;
    const isNamed = isHidden && !isFlat && site.kind === 'mock' && mustBeReal(key, site);
    // A bare `vi.fn()` is typed to answer anything.
    const isLoose = isHidden || hasNode(site.node, isCast) || (site.kind === 'mock' && !hasArguments(site.node));
    const needsTypes = isNamed || (answers.length > 0 && isLoose);
    return {
      double: doubleAt(site, key),
      original,
      keys,
      answers,
      namedBy: isNamed ? property : undefined,
      needsTypes,
    };
  });
}

/** An object that answers with itself stands for every type along a chain of calls. */
function isFluent(doubles: FileDoubles, object: ObjectExpression): boolean {
  const isItself = (node: Node): boolean =>
    t.isThisExpression(node) || (t.isIdentifier(node) && doubles.objectOf(node) === object);
  const isOwn = (receiver: Node): boolean => contains(spanOf(object), spanOf(doubles.originOf(receiver).node));
  const answersItself = (call: CallExpression): boolean => {
    const meaning = readMockCall(call);
    if (meaning?.is !== 'answer' || !isOwn(meaning.on)) return false;
    return meaning.how === 'self' || call.arguments.some(isItself);
  };
  return findAll(object, t.isFunction).flatMap(returnsOf).some(isItself) || doubles.calls.some(answersItself);
}

/** `spyOn(object, 'key')` and `object.key = vi.fn()`. */
function ofReplacedMember(doubles: FileDoubles, site: DoubleSite): Imitation[] {
  const object = replacedObject(doubles, site);
  if (!object || !site.replaces || doubles.objectOf(object)) return [];
  const { key } = site.replaces;
  const answers = answersOf(doubles, site);
  const origin = doubles.originOf(object);
  // The class that was constructed may have more members than the variable's type shows.
  const built = t.isNewExpression(origin.node) && origin.path.length === 0 ? origin.node : unwrap(object);
  const isHidden = hasNode(site.node, isCast) || (origin.isRetyped && built !== unwrap(object));
  const isNamed = site.kind === 'spy' && isHidden && !mayAddMember(doubles, key);
  const isChecked = site.kind === 'spy' && doubles.setUpsOf(site).every((call) => isCheckedSetUp(doubles, call));
  return [
    {
      double: doubleAt(site, key),
      original: { kind: 'value', at: spanOf(built) },
      keys: [key],
      answers,
      namedBy: isNamed ? site.node : undefined,
      needsTypes: isNamed || (answers.length > 0 && !isChecked),
    },
  ];
}

/** Whether the test code may itself give an object a member of that name. */
function mayAddMember({ code }: FileDoubles, key: string): boolean {
  return hasNode(code.ast.program, (node) => {
    if (t.isAssignmentExpression(node)) return isMember(unwrap(node.left)) && lastName(node.left) === key;
    return lastName(node) === 'defineProperty' || dottedName(node) === 'Object.assign';
  });
}

/** An answer for a double that is made elsewhere: by an automock, a library or another file. */
function ofStubbing(doubles: FileDoubles, { call, receiver }: Stubbing): Imitation[] {
  const answers = answersSetBy(doubles.scopes, call);
  const origin = doubles.originOf(receiver);
  const mocked = mockedExpression(doubles, receiver);
  const maker = doubles.moduleOf(origin)?.site ?? doubles.siteAt(origin.node, []);
  const member = origin.path.join('.');
  const name = dottedName(mocked) ?? member;
  if (answers.length === 0 || name === '') return [];
  const { file } = doubles.code;
  const double = maker
    ? { name, file, line: maker.line, id: `${maker.id}.${member}` }
    : { name, file, line: lineOf(call), id: digest(`${file}:${name}`, 10) };
  const needsTypes = !isCheckedSetUp(doubles, call);
  if (origin.specifier !== undefined) {
    return [
      { double, original: { kind: 'module', specifier: origin.specifier }, keys: origin.path, answers, needsTypes },
    ];
  }
  const key = isMember(mocked) ? keyName(mocked.property, mocked.computed) : undefined;
  const holder = isMember(mocked) && key !== undefined ? unwrap(mocked.object) : mocked;
  return [{ double, original: { kind: 'value', at: spanOf(holder) }, keys: key ? [key] : [], answers, needsTypes }];
}

/** The `a.b` of `vi.mocked(a.b)`, `(a.b as Mock)` and a variable that holds either. */
function mockedExpression(doubles: FileDoubles, receiver: Node, depth = 0): Node {
  const node = unwrap(receiver);
  const isMocked = t.isCallExpression(node) && readMockCall(node)?.is === 'cast';
  const source = t.isIdentifier(node) ? doubles.scopes.sourceOf(node) : undefined;
  const held = source?.path.length === 0 && !t.isModuleSpecifier(source.value) ? source.value : undefined;
  const next = isMocked ? node.arguments[0] : (steeredMock(node) ?? held);
  return next && depth < 20 ? mockedExpression(doubles, next, depth + 1) : node;
}

/** Whether the compiler has compared the answer with the real function's type. */
function isCheckedSetUp(doubles: FileDoubles, call: CallExpression): boolean {
  const meaning = readMockCall(call);
  if (meaning?.is !== 'answer' || !/\.[cm]?tsx?$/.test(doubles.code.file) || hasNode(call, isCast)) return false;
  const isPromised = meaning.how === 'resolves' || meaning.how === 'rejects';
  if (
    isPromised &&
    !dialectOf(doubles.codebase.project, doubles.code.file, doubles.siteOf(meaning.on)).typesCheckPromises
  )
    return false;
  return [meaning.on, ...call.arguments].every((node) => !doubles.originOf(node).isRetyped);
}

function replacedObject(doubles: FileDoubles, site: DoubleSite): Node | undefined {
  if (!site.replaces) return undefined;
  if (site.kind === 'spy') return (site.node as CallExpression).arguments[0];
  const replacement = doubles.calls.find(
    ({ arguments: [first] }) =>
      first?.start === site.replaces?.object.start && first?.end === site.replaces?.object.end,
  );
  if (replacement) return replacement.arguments[0];
  const assignment = doubles.scopes.ancestor(site.node, t.isAssignmentExpression);
  const target = t.isAssignmentExpression(assignment) ? unwrap(assignment.left) : undefined;
  return target && isMember(target) ? target.object : undefined;
}

/** Spying on a mock function returns that same function, so the spy's answers are its answers. */
function answersOfSpiesOn(doubles: FileDoubles, site: DoubleSite): GivenAnswer[] {
  return doubles.code.sites.flatMap((spy) => {
    const object = spy.kind === 'spy' ? replacedObject(doubles, spy) : undefined;
    return object && doubles.siteAt(object, [spy.replaces?.key ?? '']) === site ? answersOf(doubles, spy) : [];
  });
}

export function answersOf(doubles: FileDoubles, site: DoubleSite): GivenAnswer[] {
  if (site.kind === 'function')
    return answersOfFunction(doubles.scopes, site.node).map((answer) => ({ ...answer, at: site.start }));
  return doubles.setUpsOf(site).flatMap((call) => answersSetBy(doubles.scopes, call));
}

function hasArguments(node: Node): boolean {
  return t.isCallExpression(node) && (node.arguments.length > 0 || Boolean(node.typeParameters));
}

export function doubleAt({ name, file, line, id }: DoubleSite, fallbackName: string): Double {
  return { name: name || fallbackName, file, line, id };
}
