import { ts } from '@ts-morph/common';
import { inheritsIo } from './bases.js';
import { angularContainer, angularTokenOf, nestContainer, type Container } from './containers.js';
import { injectCallsIn } from './inject-calls.js';
import { factoriesOf } from './instances.js';
import { identifierFrom, lowerFirst, type Names } from './names.js';
import { hasModifier, isPublic, outer } from '../../types/nodes.js';
import { constructorOf, isInjectedProperty, isPubliclyConstructible } from '../../types/real.js';
import type { Shapes } from './shapes.js';
import { SlotPlanner, type Slot } from './slots.js';
import type { Exported } from './exported.js';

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
export class WiringPlanner extends SlotPlanner {
  private readonly generic: string;

  constructor(
    shapes: Shapes,
    private readonly declaration: ts.ClassLikeDeclaration,
    private readonly type: ts.Type,
    private readonly name: string,
    private readonly typeArguments: string[],
    claim: ReturnType<Names['scope']>,
  ) {
    super(shapes, claim);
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
}
