import type { CallExpression, Node, ObjectExpression } from '@babel/types';
import { digest } from '../../domain/collections.js';
import type { Original } from '../../types/originals.js';
import type { DoubleSite } from '../../syntax/double-sites.js';
import { contains, dottedName, isMember, keyName, lineOf, spanOf, t, unwrap } from '../../syntax/tree.js';
import type { Double } from '../../domain/finding.js';
import type { GivenAnswer } from '../lying.js';
import { answersOfFunction, answersSetBy } from './answers.js';
import type { Mocks, ModuleMock, Stubbing } from './mocks.js';
import { findAll, holds, isCast, methodCall, MOCKED, returnsOf } from './origins.js';
import { plainExports } from './sources.js';
import { nestedMembers, type StandIn } from './stand-ins.js';

/** What a double says about the real thing: that it lies at `keys` in `original`, and may answer thus. */
export interface Claim {
  double: Double;
  original: Original;
  keys: string[];
  answers: GivenAnswer[];
  /** The code that names the member. Missing where a member that the original lacks would be no lie. */
  namedBy?: Node;
  /** Whether only the types can tell: neither the compiler nor the text has vouched for it. */
  isOpen: boolean;
}

/** Interop flags, and handles that a fake gives to its tests. */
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
  const exported = file ? plainExports(mocks.codebase, file) : [];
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
    const isLoose = isHidden || holds(site.node, isCast) || (site.kind === 'mock' && !hasArguments(site.node));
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
    const method = methodCall(call);
    if (!method?.name.startsWith('mockRe') || !isOwn(method.receiver)) return false;
    return method.name === 'mockReturnThis' || call.arguments.some(isItself);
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
  // What was built may have more than the variable's type shows.
  const built = t.isNewExpression(origin.node) && origin.path.length === 0 ? origin.node : unwrap(object);
  const isHidden = holds(site.node, isCast) || (origin.isRetyped && built !== unwrap(object));
  const isAdded = mocks.code.text.includes(`.${key} =`) || /defineProperty|Object\.assign/.test(mocks.code.text);
  const isNamed = site.kind === 'spy' && isHidden && !isAdded;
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
  const isMocked = t.isCallExpression(node) && MOCKED.test(dottedName(node.callee) ?? '');
  const chained = methodCall(node)?.name.startsWith('mock') ? methodCall(node)?.receiver : undefined;
  const source = t.isIdentifier(node) ? mocks.scopes.sourceOf(node) : undefined;
  const held = source?.path.length === 0 && !t.isModuleSpecifier(source.value) ? source.value : undefined;
  const next = isMocked ? node.arguments[0] : (chained ?? held);
  return next && depth < 20 ? mockedExpression(mocks, next, depth + 1) : node;
}

function isCheckedSetUp(mocks: Mocks, call: CallExpression): boolean {
  const method = methodCall(call);
  if (!method || !/\.[cm]?tsx?$/.test(mocks.code.file) || holds(call, isCast)) return false;
  // Vitest's types let any function resolve or reject.
  if (/^mockRe(solved|jected)/.test(method.name) && mocks.codebase.project.runner?.name !== 'jest') return false;
  return [method.receiver, ...call.arguments].every((node) => !mocks.originOf(node).isRetyped);
}

function replacedObject(mocks: Mocks, site: DoubleSite): Node | undefined {
  if (!site.replaces) return undefined;
  if (site.kind === 'spy') return (site.node as CallExpression).arguments[0];
  const assignment = mocks.scopes.ancestor(site.node, t.isAssignmentExpression);
  const target = t.isAssignmentExpression(assignment) ? unwrap(assignment.left) : undefined;
  return target && isMember(target) ? target.object : undefined;
}

/** A spy on a mock function is that mock function. */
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
