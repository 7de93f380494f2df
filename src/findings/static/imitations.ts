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
  t,
  unwrap,
} from '../../syntax/tree.js';
import type { Double } from '../../domain/finding.js';
import { readMockCall } from '../../syntax/dialects/dialects.js';
import type { GivenAnswer } from '../lying.js';
import { dialectOf } from '../project-dialect.js';
import { answersOfFunction, answersSetBy } from './answers.js';
import type { Mocks, ModuleMock, Stubbing } from './file-doubles.js';
import { isCast, returnsOf, steeredMock } from './origins.js';
import { summaryOf } from './sources.js';
import { nestedMembers, type StandIn } from './fake-objects.js';

/** A double, the member at `keys` in `original` that it imitates, and the answers that it is given. */
export interface Claim {
  double: Double;
  original: Original;
  keys: string[];
  answers: GivenAnswer[];
  /** The code that names the member. Missing where a member that the original lacks would be no lie. */
  namedBy?: Node;
  /** Whether it could be a lie that neither the project's compiler nor the source's text rules out. */
  isOpen: boolean;
}

/** Members that the real thing need not have: interop flags, and helpers that a fake offers to its tests. */
const NO_REAL_MEMBER = /^(_|default$|then$|mock([A-Z_]|$))/;

export function findClaims(mocks: Mocks, standIns: StandIn[]): Claim[] {
  const called = new Set(mocks.calls.map(({ callee }) => mocks.siteOf(callee)));
  const mustBeReal = (key: string, site?: DoubleSite): boolean =>
    !NO_REAL_MEMBER.test(key) && !(site && called.has(site));
  return [
    ...mocks.modules.flatMap((module) => factoryClaims(mocks, module, mustBeReal)),
    ...standIns.flatMap((standIn) => standInClaims(mocks, standIn, mustBeReal)),
    ...mocks.code.sites.flatMap((site) => replacementClaims(mocks, site)),
    ...mocks.stubbings.flatMap((stubbing) => (stubbing.site ? [] : stubbingClaims(mocks, stubbing))),
  ];
}

type MustBeReal = (key: string, site?: DoubleSite) => boolean;

function factoryClaims(mocks: Mocks, module: ModuleMock, mustBeReal: MustBeReal): Claim[] {
  const { site: moduleSite, specifier, file, exports } = module;
  if (!exports) return [];
  const exported = (file && summaryOf(mocks.codebase, file)?.exports) || [];
  return nestedMembers(mocks, exports).map(({ key, keys, value, property }) => {
    const site = mocks.siteOf(value);
    const name = keys.join('.');
    const answers = site ? answersOf(mocks, site) : [];
    const isNamed = (keys.length === 1 || site?.kind === 'mock') && mustBeReal(key, site);
    const double = { name, file: mocks.code.file, line: lineOf(property), id: `${moduleSite.id}.${name}` };
    return {
      double: site ? doubleAt(site, name) : double,
      original: { kind: 'module', specifier },
      keys,
      answers,
      namedBy: isNamed ? property : undefined,
      isOpen: answers.length > 0 || (isNamed && !exported.includes(name)),
    };
  });
}

function standInClaims(mocks: Mocks, { object, original, isUnchecked }: StandIn, mustBeReal: MustBeReal): Claim[] {
  const isFlat = isFluent(mocks, object);
  return nestedMembers(mocks, object).flatMap(({ key, keys, value, property, isRetyped }) => {
    const site = mocks.siteOf(value);
    if (site?.kind !== 'mock' && site?.kind !== 'function') return [];
    const answers = [...answersOf(mocks, site), ...answersOfSpiesOn(mocks, site)];
    const isHidden = isUnchecked || isRetyped;
    const isNamed = isHidden && !isFlat && site.kind === 'mock' && mustBeReal(key, site);
    // A bare `vi.fn()` is typed to answer anything.
    const isLoose = isHidden || hasNode(site.node, isCast) || (site.kind === 'mock' && !hasArguments(site.node));
    const isOpen = isNamed || (answers.length > 0 && isLoose);
    return { double: doubleAt(site, key), original, keys, answers, namedBy: isNamed ? property : undefined, isOpen };
  });
}

/** An object that answers with itself stands for every type along a chain of calls. */
function isFluent(mocks: Mocks, object: ObjectExpression): boolean {
  const isItself = (node: Node): boolean =>
    t.isThisExpression(node) || (t.isIdentifier(node) && mocks.objectOf(node) === object);
  const isOwn = (receiver: Node): boolean => contains(spanOf(object), spanOf(mocks.originOf(receiver).node));
  const answersItself = (call: CallExpression): boolean => {
    const meaning = readMockCall(call);
    if (meaning?.is !== 'answer' || !isOwn(meaning.on)) return false;
    return meaning.how === 'self' || call.arguments.some(isItself);
  };
  return findAll(object, t.isFunction).flatMap(returnsOf).some(isItself) || mocks.calls.some(answersItself);
}

/** `spyOn(object, 'key')` and `object.key = vi.fn()`. */
function replacementClaims(mocks: Mocks, site: DoubleSite): Claim[] {
  const object = replacedObject(mocks, site);
  if (!object || !site.replaces || mocks.objectOf(object)) return [];
  const { key } = site.replaces;
  const answers = answersOf(mocks, site);
  const origin = mocks.originOf(object);
  // The class that was constructed may have more members than the variable's type shows.
  const built = t.isNewExpression(origin.node) && origin.path.length === 0 ? origin.node : unwrap(object);
  const isHidden = hasNode(site.node, isCast) || (origin.isRetyped && built !== unwrap(object));
  const isNamed = site.kind === 'spy' && isHidden && !mayAddMember(mocks, key);
  const isChecked = site.kind === 'spy' && mocks.setUpsOf(site).every((call) => isCheckedSetUp(mocks, call));
  return [
    {
      double: doubleAt(site, key),
      original: { kind: 'value', at: spanOf(built) },
      keys: [key],
      answers,
      namedBy: isNamed ? site.node : undefined,
      isOpen: isNamed || (answers.length > 0 && !isChecked),
    },
  ];
}

/** Whether the test code may itself give an object a member of that name. */
function mayAddMember({ code }: Mocks, key: string): boolean {
  return hasNode(code.ast.program, (node) => {
    if (t.isAssignmentExpression(node)) return isMember(unwrap(node.left)) && lastName(node.left) === key;
    return lastName(node) === 'defineProperty' || dottedName(node) === 'Object.assign';
  });
}

/** An answer for a double that is made elsewhere: by an automock, a library or another file. */
function stubbingClaims(mocks: Mocks, { call, receiver }: Stubbing): Claim[] {
  const answers = answersSetBy(mocks.scopes, call);
  const origin = mocks.originOf(receiver);
  const mocked = mockedExpression(mocks, receiver);
  const maker = mocks.moduleOf(origin)?.site ?? mocks.siteAt(origin.node, []);
  const member = origin.path.join('.');
  const name = dottedName(mocked) ?? member;
  if (answers.length === 0 || name === '') return [];
  const { file } = mocks.code;
  const double = maker
    ? { name, file, line: maker.line, id: `${maker.id}.${member}` }
    : { name, file, line: lineOf(call), id: digest(`${file}:${name}`, 10) };
  const isOpen = !isCheckedSetUp(mocks, call);
  if (origin.specifier !== undefined) {
    return [{ double, original: { kind: 'module', specifier: origin.specifier }, keys: origin.path, answers, isOpen }];
  }
  const key = isMember(mocked) ? keyName(mocked.property, mocked.computed) : undefined;
  const holder = isMember(mocked) && key !== undefined ? unwrap(mocked.object) : mocked;
  return [{ double, original: { kind: 'value', at: spanOf(holder) }, keys: key ? [key] : [], answers, isOpen }];
}

/** The `a.b` of `vi.mocked(a.b)`, `(a.b as Mock)` and a variable that holds either. */
function mockedExpression(mocks: Mocks, receiver: Node, depth = 0): Node {
  const node = unwrap(receiver);
  const isMocked = t.isCallExpression(node) && readMockCall(node)?.is === 'cast';
  const source = t.isIdentifier(node) ? mocks.scopes.sourceOf(node) : undefined;
  const held = source?.path.length === 0 && !t.isModuleSpecifier(source.value) ? source.value : undefined;
  const next = isMocked ? node.arguments[0] : (steeredMock(node) ?? held);
  return next && depth < 20 ? mockedExpression(mocks, next, depth + 1) : node;
}

/** Whether the compiler has compared the answer with the real function's type. */
function isCheckedSetUp(mocks: Mocks, call: CallExpression): boolean {
  const meaning = readMockCall(call);
  if (meaning?.is !== 'answer' || !/\.[cm]?tsx?$/.test(mocks.code.file) || hasNode(call, isCast)) return false;
  const isPromised = meaning.how === 'resolves' || meaning.how === 'rejects';
  if (isPromised && !dialectOf(mocks.codebase.project).typesCheckPromises) return false;
  return [meaning.on, ...call.arguments].every((node) => !mocks.originOf(node).isRetyped);
}

function replacedObject(mocks: Mocks, site: DoubleSite): Node | undefined {
  if (!site.replaces) return undefined;
  if (site.kind === 'spy') return (site.node as CallExpression).arguments[0];
  const assignment = mocks.scopes.ancestor(site.node, t.isAssignmentExpression);
  const target = t.isAssignmentExpression(assignment) ? unwrap(assignment.left) : undefined;
  return target && isMember(target) ? target.object : undefined;
}

/** Spying on a mock function returns that same function, so the spy's answers are its answers. */
function answersOfSpiesOn(mocks: Mocks, site: DoubleSite): GivenAnswer[] {
  return mocks.code.sites.flatMap((spy) => {
    const object = spy.kind === 'spy' ? replacedObject(mocks, spy) : undefined;
    return object && mocks.siteAt(object, [spy.replaces?.key ?? '']) === site ? answersOf(mocks, spy) : [];
  });
}

export function answersOf(mocks: Mocks, site: DoubleSite): GivenAnswer[] {
  if (site.kind === 'function') return answersOfFunction(mocks.scopes, site.node);
  return mocks.setUpsOf(site).flatMap((call) => answersSetBy(mocks.scopes, call));
}

function hasArguments(node: Node): boolean {
  return t.isCallExpression(node) && (node.arguments.length > 0 || Boolean(node.typeParameters));
}

export function doubleAt({ name, file, line, id }: DoubleSite, fallbackName: string): Double {
  return { name: name || fallbackName, file, line, id };
}
