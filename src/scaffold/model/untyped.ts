// Where a type says `any` or `unknown`, what the code does with a value still tells what it must be.
import { ts } from '@ts-morph/common';
import { groupBy, uniqueBy } from '../../domain/collections.js';
import type { Field, Shape } from '../explore/plan.js';
import { instanceOfTested } from './instances.js';
import { callOf } from '../../types/nodes.js';
import { fixed, NOTHING, originsOf, type ShapeSource, type Site } from './context.js';
import { isQuery, itemsRead, membersRead, usesFrom, type Read } from './flow.js';
import { isTested, isTestedForList } from './keys.js';
import { parsedText } from './texts.js';

const STRING_METHOD =
  /^(trim\w*|to(Lower|Upper)Case|startsWith|endsWith|split|replace(All)?|substring|match|charAt|pad\w+|toString)$/;
const ARRAY_METHOD = /^(map|filter|forEach|some|every|find|findIndex|reduce|flatMap|join|includes|slice|length|push)$/;
const DATE_METHOD = /^(getTime|toISOString|get(UTC)?FullYear|toLocaleDateString)$/;
const NUMERIC = /^([-*/%]|[<>]=?)$/;
/** The other side of one of these is of the same type. */
const ALIKE = /^([!=]==?|\?\?|\|\||\+=?)$/;
const VAGUE = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable;
const DEEPEST = 4;
const MOST_MEMBERS = 8;

export function shapeFromUse(shapes: ShapeSource, site: Site): Shape {
  const origins = originsOf(shapes, site.within.length < DEEPEST ? site : { ...site, symbol: undefined, reads: [] });
  return infer(shapes, origins, site.within, 0);
}

/** In JavaScript, the `{}` of `options = {}` is a default, and says nothing of what a caller passes. */
export function isOpenOptions(type: ts.Type, { symbol }: Site): boolean {
  const node = symbol?.valueDeclaration;
  const literal = node && ts.isParameter(node) ? node.initializer : undefined;
  if (!literal || !ts.isObjectLiteralExpression(literal) || literal.properties.length > 0) return false;
  return /\.[cm]?jsx?$/.test(literal.getSourceFile().fileName) && type.getSymbol()?.valueDeclaration === literal;
}

function infer(shapes: ShapeSource, origins: ts.Node[], within: ts.Type[], depth: number): Shape {
  const uses = depth > DEEPEST ? [] : usesFrom(shapes, origins);
  const calls = uses.flatMap((use) => callOf(use) ?? []);
  if (calls.length > 0) {
    const reads = uses.flatMap((use) => membersRead(shapes, use)).filter(({ name }) => !(name in Function.prototype));
    const members = fieldsFor(shapes, reads, within, depth);
    return { ...shapes.answers.ofCalls(calls), ...(members.length > 0 && { members }) };
  }

  const told = uses.flatMap((use) => toldBy(shapes, use, within));
  const read = uses.some(isTestedForClass) ? undefined : fromReads(shapes, uses, within, depth);
  const usual = read ?? (told.some(({ kind }) => kind === 'number') ? undefined : parsedText(shapes, uses));
  const members = [
    ...(usual ? withDeclared(usual, told) : told),
    ...(uses.some(isTestedForClass) || (!usual && told.length === 0) ? [{ kind: 'string' } as const] : []),
  ];
  const distinct = uniqueBy([...members, ...([...origins, ...uses].some(isTested) ? [NOTHING] : [])], (member) =>
    JSON.stringify(member),
  ).filter((member, index) => index < MOST_MEMBERS || member === NOTHING);
  return distinct.length === 1 ? (distinct[0] as Shape) : { kind: 'union', members: distinct };
}

/** What one use says of the value as a whole. */
function toldBy(shapes: ShapeSource, use: ts.Node, within: ts.Type[]): Shape[] {
  const { parent } = use;
  if (isTestedForClass(use))
    return [instanceOfTested(shapes, (parent as ts.BinaryExpression).right, within) ?? NOTHING];
  if (ts.isBinaryExpression(parent) && NUMERIC.test(parent.operatorToken.getText())) return [{ kind: 'number' }];
  const record: Shape = { kind: 'record', key: { kind: 'string' }, item: { kind: 'number' } };
  if (ts.isTypeOfExpression(parent)) return [{ kind: 'string' }, { kind: 'number' }, record, fixed(null)];
  if (isTestedForList(use)) return [{ kind: 'array', item: { kind: 'string' } }, { kind: 'string' }];
  const { checker } = shapes.program;
  const wanted = typeWantedOf(checker, use);
  if (!wanted) return ts.isSpreadAssignment(parent) ? [record] : [];
  // The marker ends the search where a type's own untyped parts lead back to this value.
  const site = { name: 'value', within: [...within, checker.getAnyType()], node: use };
  return within.includes(wanted) || within.length > DEEPEST ? [] : [shapes.of(wanted, site)];
}

/** A value that is both read and handed to something typed must suit the two at once. */
function withDeclared(read: Shape, told: Shape[]): Shape[] {
  const declared = told.find(({ kind }) => kind === read.kind || (kind === 'instance' && read.kind === 'object'));
  if (!declared || read.kind === 'union') return [read, ...told];
  const others = told.filter((shape) => shape !== declared);
  if (declared.kind === 'array' && read.kind === 'array')
    return [{ kind: 'array', item: withDeclared(read.item, [declared.item])[0] as Shape }, ...others];
  if (declared.kind !== 'object' || read.kind !== 'object') return [declared, ...others];
  const extra = read.fields.filter(({ name }) => !declared.fields.some((field) => field.name === name));
  return [extra.length > 0 ? { ...read, fields: [...declared.fields, ...extra] } : declared, ...others];
}

function fromReads(shapes: ShapeSource, uses: ts.Node[], within: ts.Type[], depth: number): Shape | undefined {
  const reads = uses.flatMap((use) => membersRead(shapes, use));
  const items = uses.flatMap((use) => itemsRead(shapes, use));
  const isOf = (methods: RegExp): boolean =>
    reads.some(({ name, node }) => methods.test(name) && (name === 'length' || callOf(node)));
  const hasOwnMembers = reads.some(({ name, node }) => {
    const call = callOf(node);
    return !(name in Array.prototype || name in String.prototype) || (call !== undefined && isQuery(shapes, call));
  });
  if (isOf(DATE_METHOD)) return { kind: 'date' };
  if (reads.some(({ name }) => name === 'toFixed')) return { kind: 'number' };
  if (isOf(STRING_METHOD) && !hasOwnMembers) return { kind: 'string' };
  if ((isOf(ARRAY_METHOD) || items.length > 0) && !hasOwnMembers)
    return { kind: 'array', item: soughtIn(shapes, reads, within) ?? infer(shapes, items, within, depth + 1) };
  if (reads.length === 0) return undefined;
  return { kind: 'object', fields: fieldsFor(shapes, reads, within, depth), isPartial: false };
}

function fieldsFor(shapes: ShapeSource, reads: Read[], within: ts.Type[], depth: number): Field[] {
  return [...groupBy(reads, ({ name }) => name)].map(([name, group]): Field => {
    const nodes = group.map(({ node }) => node);
    return { name, shape: infer(shapes, nodes, within, depth + 1) };
  });
}

/** The items of a list are like what the code looks for in it. */
function soughtIn(shapes: ShapeSource, reads: Read[], within: ts.Type[]): Shape | undefined {
  const [sought] = reads.flatMap(({ name, node }) =>
    name === 'includes' ? ((callOf(node) as ts.CallExpression | undefined)?.arguments[0] ?? []) : [],
  );
  return sought && shapes.of(shapes.program.checker.getTypeAtLocation(sought), { name: 'item', within });
}

function typeWantedOf(checker: ts.TypeChecker, use: ts.Node): ts.Type | undefined {
  const { parent } = use;
  if (!ts.isExpression(use) || ts.isTemplateSpan(parent)) return undefined;
  const isAlike = ts.isBinaryExpression(parent) && ALIKE.test(parent.operatorToken.getText());
  const other = isAlike && checker.getTypeAtLocation(parent.left === use ? parent.right : parent.left);
  const isPrimitive =
    other && other.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike);
  // A generic helper's result has a type at the place where it is called.
  const own = ts.isIdentifier(use) ? undefined : checker.getTypeAtLocation(use);
  const candidates = [
    own,
    checker.getContextualType(use),
    isPrimitive ? checker.getBaseTypeOfLiteralType(other) : undefined,
  ];
  return candidates
    .map((type) => type && (checker.getAwaitedType(type) ?? type))
    .find((type) => type && !(type.flags & (VAGUE | ts.TypeFlags.Void)));
}

function isTestedForClass({ parent }: ts.Node): boolean {
  return ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
}
