import { ts } from '@ts-morph/common';
import { sortBy } from '../../domain/collections.js';
import type { Copy } from '../../domain/calls/copy.js';
import type { Field, Shape } from '../explore/plan.js';
import { Answers } from './answers.js';
import { fixed, NOTHING, originsOf, type Preferences, type ShapeSource, type Site } from './context.js';
import { disposersAmong } from './disposal.js';
import { isAssignedTo, itemsRead, membersRead, usesFrom, type Read } from './flow.js';
import { headersShape } from './headers.js';
import { keyedFields } from './keys.js';
import { textShape } from './texts.js';
import { instanceShape } from './instances.js';
import type { IoReader } from '../../types/io.js';
import type { Names } from './names.js';
import { isCall, isPublic } from '../../types/nodes.js';
import type { Program } from '../../types/program.js';
import { streamShape } from './streams.js';
import { isNullish, isTypeReference, type TypeWriter } from './type-writer.js';
import { isOpenOptions, shapeFromUse } from './untyped.js';
import type { Usage } from './usage.js';
import { isUsuallyAbsent, isUsuallyFalse } from './usual.js';

const DEEPEST = 5;
const UNION_MEMBERS = 10;
/** A type with more required fields than this gets only those that the code reads. */
const WRITTEN_IN_FULL = 10;

const EMPTY_LIST: Shape = { kind: 'fixed', value: { kind: 'list', of: 'array', items: [] } };

/** Describes types as the values that a test could give for them. */
export class Shapes implements ShapeSource {
  readonly answers: Answers = new Answers(this);
  /** The names of parameters and types that --fake and --real could mean. */
  readonly namesMet = new Set<string>();
  /** The enum members that shapes hold, each with its value, so that results can be written with them too. */
  readonly enumMembers = new Map<string, Copy>();

  constructor(
    readonly program: Program,
    readonly io: IoReader,
    readonly writer: TypeWriter,
    readonly usage: Usage,
    readonly preferences: Preferences,
    readonly names: Names,
  ) {}

  parameters(signature: ts.Signature, within: ts.Type[] = []): Field[] {
    const { checker } = this.program;
    return signature.parameters.map((symbol) => {
      const declaration = symbol.valueDeclaration as ts.ParameterDeclaration | undefined;
      const declared = checker.getTypeOfSymbol(symbol);
      const isRest = declaration?.dotDotDotToken !== undefined;
      const isOptional =
        isRest ||
        (declaration !== undefined && ts.isParameter(declaration) && checker.isOptionalParameter(declaration));
      const type = isRest ? (declared.getNumberIndexType() ?? declared) : declared;
      const name = /^__\d/.test(symbol.name) ? 'options' : symbol.name.replace(/^_+(?=.)/, '');
      const site = { name, within, node: isRest ? undefined : declaration?.name, symbol };
      return {
        name,
        shape: this.of(type, site, isOptional),
        isOptional,
        hasDefault: declaration?.initializer !== undefined,
      };
    });
  }

  /** With `isOptional`, `undefined` is left out of the shape: being absent stands for it. */
  of(type: ts.Type, site: Site, isOptional = false): Shape {
    const { checker } = this.program;
    const { flags } = type;
    this.namesMet.add(site.name).add((type.aliasSymbol ?? type.getSymbol())?.name ?? '');
    if (flags & ts.TypeFlags.Instantiable && !(flags & ts.TypeFlags.StringLike)) {
      const constraint = checker.getBaseConstraintOfType(type);
      return constraint && constraint !== type ? this.of(constraint, site, isOptional) : shapeFromUse(this, site);
    }
    if (flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown) || isOpenOptions(type, site)) return shapeFromUse(this, site);
    if (type.isUnion()) return this.union(type, site, isOptional);
    if (type.isLiteral() || flags & ts.TypeFlags.BooleanLiteral) return this.literal(type);
    if (flags & ts.TypeFlags.Null) return fixed(null);
    if (flags & ts.TypeFlags.BigInt) return fixed({ is: 'bigint', text: '10' });
    const parts = type.isIntersection() ? type.types : [type];
    if (parts.some((part) => part.flags & ts.TypeFlags.StringLike)) return textShape(this, site);
    if (parts.some((part) => part.flags & ts.TypeFlags.NumberLike)) return { kind: 'number' };
    if (!(flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection | ts.TypeFlags.NonPrimitive))) return NOTHING;
    return this.container(type, site) ?? this.structure(type, site);
  }

  private union(type: ts.UnionType, site: Site, isOptional: boolean): Shape {
    const { checker } = this.program;
    const types = type.types.filter((member) => !(isOptional && member.flags & ts.TypeFlags.Undefined));
    const isUnmentioned = (member: ts.Type): boolean =>
      types.length > UNION_MEMBERS &&
      !this.usage.mentions(member.symbol?.name ?? (member.isStringLiteral() ? member.value : ''));
    const isUnusual = (member: ts.Type): boolean => checker.typeToString(member) === String(isUsuallyFalse(site.name));
    const present = sortBy(
      types.filter((member) => !isNullish(member)),
      isUnusual,
      isUnmentioned,
    ).slice(0, UNION_MEMBERS);
    const absent = types.filter(isNullish);
    const ordered = isUsuallyAbsent(site.name) ? [...absent, ...present] : [...present, ...absent];
    const members = ordered.map((member) => this.of(member, site));
    return members.length === 1 ? (members[0] as Shape) : { kind: 'union', members };
  }

  private literal(type: ts.Type): Shape {
    if (!type.isLiteral()) return fixed(this.program.checker.typeToString(type) === 'true');
    const copy: Copy = typeof type.value === 'object' ? { is: 'bigint', text: type.value.base10Value } : type.value;
    const code = type.flags & ts.TypeFlags.EnumLiteral ? this.writer.write(type) : undefined;
    if (code === undefined) return fixed(copy);
    const member = code.includes('.') ? code : `${code}.${type.symbol.name}`;
    this.enumMembers.set(member, copy);
    return { kind: 'fixed', value: { kind: 'named', code: member, copy } };
  }

  private container(type: ts.Type, site: Site): Shape | undefined {
    const { checker } = this.program;
    const typeArguments = isTypeReference(type) ? checker.getTypeArguments(type) : [];
    const [first = checker.getAnyType(), second = checker.getAnyType()] = typeArguments;
    const inside = (part: ts.Type): Shape => this.of(part, { name: site.name, within: site.within });
    const name = this.isOwn(type) ? '' : (type.symbol?.name ?? '');
    if (checker.isTupleType(type))
      return {
        kind: 'tuple',
        items: typeArguments.slice(0, (type as ts.TupleTypeReference).target.minLength).map(inside),
      };
    if (/^(Readonly)?Array$|^(Iterable|ArrayLike)$/.test(name)) {
      return site.within.includes(first) || site.within.length >= DEEPEST
        ? EMPTY_LIST
        : { kind: 'array', item: this.of(first, { name: site.name, within: site.within, reads: this.items(site) }) };
    }
    if (/^(Readonly)?Set$/.test(name)) return { kind: 'set', item: inside(first) };
    if (/^(Readonly)?Map$/.test(name)) return { kind: 'map', key: inside(first), item: inside(second) };
    if (/^(Promise|PromiseLike|Thenable)$/.test(name)) return { kind: 'promise', item: inside(first) };
    const stream = streamShape(this, type, site.name, () => inside(first));
    if (stream) return stream;
    if (name === 'Date') return { kind: 'date' };
    if (name === 'RegExp') return fixed({ is: 'regexp', text: '/a/' });
    return headersShape(this, name, site);
  }

  private structure(type: ts.Type, site: Site): Shape {
    const { checker } = this.program;
    const isCallable =
      type.getCallSignatures().length > 0 &&
      (this.answers.callsOf(type, site).length > 0 || !type.getProperties().some((member) => this.usage.uses(member)));
    if (isCallable || type.symbol?.name === 'Function') return this.callable(type, site);
    const repeats = site.within.filter((holder) => holder === type).length;
    if (repeats > (site.within.at(-1) === type ? 1 : 0) || site.within.length >= DEEPEST)
      return { kind: 'object', fields: [], isPartial: true };
    const real = site.mustFake || repeats > 0 ? undefined : instanceShape(this, type, site);
    if (real) return real;

    const within = [...site.within, type];
    const all = checker.getPropertiesOfType(type).filter(({ name }) => name !== 'prototype');
    const indexed = type.getStringIndexType();
    const reads = this.reads(site);
    const keyed = indexed ? keyedFields(this, type, indexed, reads, within) : [];
    if (indexed && all.length === 0 && keyed.length === 0 && !this.isOnlyFilled(site))
      return { kind: 'record', key: { kind: 'string' }, item: this.of(indexed, { name: 'value', within }) };
    const leadsBack = (member: ts.Symbol): boolean =>
      isOptionalMember(member) && checker.getTypeOfSymbol(member).getNonNullableType() === type;
    // Of a package's answer, such as an HTTP client's, most fields are of no interest.
    const isReply = site.node !== undefined && isCall(site.node) && reads.length > 0 && !this.isOwn(type);
    const members = this.membersToGive(all, within.length, reads, isReply).filter(
      (member) => repeats === 0 || !leadsBack(member),
    );
    const isPartial = all.some((member) => !isOptionalMember(member) && !members.includes(member));
    return {
      kind: 'object',
      fields: [...members.map((member) => this.field(member, within, reads)), ...keyed, ...disposersAmong(this, all)],
      isPartial,
      type: this.writer.write(type),
    };
  }

  field(member: ts.Symbol, within: ts.Type[], ofHolder: Read[] = []): Field {
    const reads = ofHolder.filter(({ name }) => name === member.name).map(({ node }) => node);
    const isOptional = isOptionalMember(member);
    const shape = this.of(
      this.program.checker.getTypeOfSymbol(member),
      { name: member.name, within, symbol: member, reads },
      isOptional,
    );
    return { name: member.name, shape, isOptional, ...(isUsuallyAbsent(member.name) && { hasDefault: true }) };
  }

  private callable(type: ts.Type, site: Site): Shape {
    const isAsked = (member: ts.Symbol): boolean => !(member.name in Function.prototype) && this.usage.uses(member);
    const used =
      type.symbol?.name === 'Function' || site.within.includes(type) ? [] : type.getProperties().filter(isAsked);
    const read = this.reads(site);
    const members = used
      .filter(({ name }) => read.some((own) => own.name === name))
      .map((member) => this.field(member, [...site.within, type]));
    return { ...this.answers.ofFunction(type, site), ...(members.length > 0 && { members }) };
  }

  private reads(site: Site): Read[] {
    return usesFrom(this, originsOf(this, site)).flatMap((use) => membersRead(this, use));
  }

  /** Whether the code only puts entries into it, as into `res.locals`. */
  private isOnlyFilled(site: Site): boolean {
    const uses = usesFrom(this, originsOf(this, site));
    return uses.length > 0 && uses.every(({ parent }) => ts.isPropertyAccessExpression(parent) && isAssignedTo(parent));
  }

  private items(site: Site): ts.Node[] {
    return usesFrom(this, originsOf(this, site)).flatMap((use) => itemsRead(this, use));
  }

  private isOwn({ symbol }: ts.Type): boolean {
    return symbol?.declarations?.some((node) => this.program.pathOf(node) !== undefined) ?? false;
  }

  /** Small data is written in full, so that it compiles as it is. Of all else, only what the code uses. */
  private membersToGive(all: ts.Symbol[], depth: number, reads: Read[], isReply: boolean): ts.Symbol[] {
    const { checker } = this.program;
    const open = all.filter(isPublic);
    const required = open.filter((member) => !isOptionalMember(member));
    const isFunction = (member: ts.Symbol): boolean =>
      checker.getTypeOfSymbol(member).getNonNullableType().getCallSignatures().length > 0;
    const isData = open.length === all.length && !required.some(isFunction);
    const isInFull = isData && !isReply && required.length <= WRITTEN_IN_FULL && depth < DEEPEST - 1;
    const given = open.filter(
      (member) =>
        this.usage.uses(member) ||
        reads.some(({ name }) => name === member.name) ||
        (isInFull && required.includes(member)),
    );
    // Data that is only passed on still needs something in it, or no test could tell it from an empty object.
    const isPrimitive = (member: ts.Symbol): boolean =>
      !(checker.getTypeOfSymbol(member).getNonNullableType().flags & ts.TypeFlags.Object);
    return given.length === 0 && reads.length === 0 && isData ? open.filter(isPrimitive).slice(0, 2) : given;
  }
}

function isOptionalMember({ flags }: ts.Symbol): boolean {
  return (flags & ts.SymbolFlags.Optional) !== 0;
}
