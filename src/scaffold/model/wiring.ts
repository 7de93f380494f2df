import { ts } from '@ts-morph/common';
import { holdsFunction } from '../explore/choose.js';
import type { Field } from '../explore/plan.js';
import { inheritsIo } from './bases.js';
import { angularContainer, angularTokenOf, nestContainer, type Container } from './containers.js';
import { injectCallsIn } from './inject-calls.js';
import type { Choice } from './context.js';
import { factoriesOf } from './instances.js';
import { identifierFrom, lowerFirst, upperFirst, type Names } from './names.js';
import { hasModifier, isPublic, outer } from '../../types/nodes.js';
import { constructorOf, isInjectedProperty, isPubliclyConstructible } from '../../types/real.js';
import type { Shapes } from './shapes.js';
import type { Exported } from './exported.js';

/** One thing that the subject is built from. */
export interface Slot extends Field {
  /** Its name in the subject. The slot's own name differs where this one is taken in the test file. */
  member: string;
  type: string;
  choice?: Choice;
}

/** How the slots make a subject. */
export interface Wiring {
  /** The class, its static factory, or the mixin. */
  callee: string;
  typeArguments: string[];
  how: 'new' | 'factory' | 'async-factory' | 'subclass' | 'mixin';
  /** A slot for each argument, or several for an object of dependencies. */
  args: (Slot | Slot[])[];
  /** The abstract members that a subclass fills in, or the members that a mixin's host must have. */
  members: Slot[];
  /** Set after construction: injected properties, and what is inherited from a package that does I/O. */
  properties: (Slot & { isPublic: boolean })[];
  exposed: string[];
  /** What the class asks of Angular's `inject()`. */
  injected: Slot[];
  container?: Container;
}

/** Whether the set-up must await the subject. */
export function isBuiltAsync(wiring: Wiring | undefined): boolean {
  return wiring?.how === 'async-factory' || wiring?.container?.kind === 'testing-module';
}

/** Works out what a class is built from, and how. */
export class WiringPlanner {
  private readonly generic: string;

  constructor(
    private readonly shapes: Shapes,
    private readonly declaration: ts.ClassLikeDeclaration,
    private readonly type: ts.Type,
    private readonly name: string,
    private readonly typeArguments: string[],
    private readonly claim: ReturnType<Names['scope']>,
  ) {
    this.generic = typeArguments.length > 0 ? `${name}<${typeArguments.join(', ')}>` : name;
  }

  wire({ mixin }: Exported, exposed: string[]): Wiring | undefined {
    const { shapes, declaration, name, typeArguments } = this;
    const common = { callee: name, typeArguments, exposed, properties: this.properties(), ...this.injections() };
    if (mixin) return { ...common, how: 'mixin', args: [], members: this.hostMembers(mixin) };

    const constructor = constructorOf(shapes.program, declaration);
    const isAbstract = hasModifier(declaration, ts.ModifierFlags.Abstract);
    if (constructor && (isAbstract || isPubliclyConstructible(constructor))) {
      const isOpen = (member: ts.Symbol): boolean =>
        member.declarations?.every((node) => hasModifier(node, ts.ModifierFlags.Abstract)) ?? false;
      const members = this.type
        .getProperties()
        .filter(isOpen)
        .map((member) => this.slotFor(member, `${this.generic}['${member.name}']`));
      const args = this.arguments(constructor, `ConstructorParameters<typeof ${this.generic}>`);
      if (isAbstract || exposed.length > 0) return { ...common, how: 'subclass', args, members };
      const container = common.container ?? this.testingModule(constructor, args, common.properties);
      return { ...common, how: 'new', args, members, container };
    }
    const [factory] = factoriesOf(shapes, declaration);
    if (!factory) return undefined;
    const callee = `${name}.${factory.name}`;
    const args = this.arguments(factory.signature, `Parameters<typeof ${callee}>`);
    return {
      ...common,
      callee,
      typeArguments: [],
      how: factory.isAsync ? 'async-factory' : 'factory',
      args,
      members: [],
      exposed: [],
    };
  }

  private injections(): Pick<Wiring, 'injected' | 'container'> {
    const { shapes } = this;
    const calls = injectCallsIn(shapes.program, this.declaration);
    const slots = new Map<string, Slot>();
    for (const call of calls) {
      const token = angularTokenOf(shapes, call);
      if (token === undefined || slots.has(token)) continue;
      const { parent } = outer(call);
      const isNamed = ts.isPropertyDeclaration(parent) || ts.isVariableDeclaration(parent);
      const symbol = isNamed && ts.isMemberName(parent.name) ? shapes.program.symbolAt(parent.name) : undefined;
      const name = symbol?.name.replace('#', '') ?? lowerFirst(identifierFrom(token));
      const type = shapes.program.checker.getTypeAtLocation(call);
      slots.set(token, this.slotOf(name, type, 'object', symbol));
    }
    const providers = [...slots].map(([token, { name }]) => ({ token, slot: name }));
    return {
      injected: [...slots.values()],
      container: calls.length > 0 ? angularContainer(shapes, providers) : undefined,
    };
  }

  private testingModule(constructor: ts.Signature, args: Wiring['args'], properties: Slot[]): Container | undefined {
    if (args.some(Array.isArray) || this.typeArguments.length > 0) return undefined;
    const symbols = [...constructor.parameters, ...properties.map(({ member }) => this.type.getProperty(member))];
    const needs = [...args.flat(), ...properties].map(({ name }, at) => ({
      slot: name,
      node: symbols[at]?.valueDeclaration,
    }));
    return nestContainer(this.shapes, this.declaration, needs);
  }

  arguments(signature: ts.Signature, listType: string): Wiring['args'] {
    const { checker } = this.shapes.program;
    return signature.parameters.map((parameter, index) => {
      const type = checker.getTypeOfSymbol(parameter).getNonNullableType();
      const isDependency = (member: ts.Symbol): boolean => {
        const own = checker.getTypeOfSymbol(member).getNonNullableType();
        return (
          own.isClass() ||
          own
            .getProperties()
            .some(
              (part) =>
                part.flags & ts.SymbolFlags.Method && this.shapes.program.pathOf(part.valueDeclaration as ts.Node),
            )
        );
      };
      const isDependencyObject =
        /^(__\d|deps|dependencies|services|collaborators|ports)/i.test(parameter.name) ||
        (!type.isClass() &&
          type.getProperties().some(isDependency) &&
          !type.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Method));
      if (!isDependencyObject || !(type.flags & ts.TypeFlags.Object) || checker.isArrayLikeType(type))
        return this.slotFor(parameter, `${listType}[${index}]`);
      const needed = type
        .getProperties()
        .filter((member) => !(member.flags & ts.SymbolFlags.Optional) || this.shapes.usage.uses(member));
      return needed.map((member) => this.slotFor(member, `NonNullable<${listType}[${index}]>['${member.name}']`));
    });
  }

  private hostMembers(mixin: ts.FunctionLikeDeclaration): Slot[] {
    const { checker } = this.shapes.program;
    const base = checker.getTypeAtLocation(mixin.parameters[0] as ts.Node);
    const host = (checker.getBaseConstraintOfType(base) ?? base).getConstructSignatures()[0]?.getReturnType();
    return (host?.getProperties() ?? []).map((member) =>
      this.slotFor(member, `InstanceType<Parameters<typeof ${this.name}>[0]>['${member.name}']`),
    );
  }

  private properties(): Wiring['properties'] {
    const { program, usage } = this.shapes;
    const hasIoBase = inheritsIo(this.shapes, this.declaration);
    const isSetFromOutside = (member: ts.Symbol): boolean => {
      const node = member.valueDeclaration;
      if (!node) return false;
      return (
        (ts.isPropertyDeclaration(node) && isInjectedProperty(node)) ||
        (hasIoBase && !program.isReadable(node) && usage.uses(member))
      );
    };
    return this.type
      .getProperties()
      .filter(isSetFromOutside)
      .map((member) => ({ ...this.slotFor(member, `${this.generic}['${member.name}']`), isPublic: isPublic(member) }));
  }

  private slotFor(symbol: ts.Symbol, fallbackType: string): Slot {
    const member = /^__\d/.test(symbol.name) ? 'options' : symbol.name;
    return this.slotOf(member, this.shapes.program.checker.getTypeOfSymbol(symbol), fallbackType, symbol);
  }

  private slotOf(member: string, declared: ts.Type, fallbackType: string, symbol?: ts.Symbol): Slot {
    const { shapes } = this;
    const { checker } = shapes.program;
    const node = symbol?.valueDeclaration;
    const parameter = node && ts.isParameter(node) ? node : undefined;
    const type = parameter?.dotDotDotToken ? (declared.getNumberIndexType() ?? declared) : declared;
    const mayBeLeftOut =
      ((symbol?.flags ?? 0) & ts.SymbolFlags.Optional) !== 0 ||
      (parameter !== undefined && checker.isOptionalParameter(parameter));
    let choice: Choice | undefined;
    const site = {
      name: member,
      within: [],
      node: parameter?.name,
      symbol,
      onChoice: (made: Choice) => void (choice ??= made),
    };
    const shape = shapes.of(type, site, mayBeLeftOut);
    // A fake is never optional, because tests use its members.
    const isFake = holdsFunction({ shape });
    const isOptional = mayBeLeftOut && !isFake;
    const written = shapes.writer.write(isFake || isOptional ? type.getNonNullableType() : type);
    const isVague = written === undefined || (written === 'unknown' && isFake);
    const text = isVague
      ? isFake && type !== type.getNonNullableType()
        ? `NonNullable<${fallbackType}>`
        : fallbackType
      : written;
    return {
      name: this.claim(member.replace(/^_+(?=.)/, ''), `given${upperFirst(member)}`),
      member,
      shape:
        isFake && shape.kind === 'union'
          ? (shape.members.find((option) => holdsFunction({ shape: option })) ?? shape)
          : shape,
      isOptional,
      type: isOptional && !isVague ? `${text.includes('=>') ? `(${text})` : text} | undefined` : text,
      choice:
        choice ??
        (isFake
          ? { isReal: false, why: shape.kind === 'function' ? 'it is a function' : 'the project has no class for it' }
          : undefined),
    };
  }
}
