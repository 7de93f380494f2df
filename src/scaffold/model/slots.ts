import { ts } from '@ts-morph/common';
import { holdsFunction } from '../explore/choose.js';
import type { Field } from '../explore/plan.js';
import type { Choice } from './context.js';
import { upperFirst, type Names } from './names.js';
import type { Shapes } from './shapes.js';

/** One thing that the subject is built from. */
export interface Slot extends Field {
  /** Its name in the subject. The slot's own name differs where this one is taken in the test file. */
  member: string;
  type: string;
  choice?: Choice;
}

/** Turns what a constructor or a factory asks for into slots. */
export class SlotPlanner {
  constructor(
    protected readonly shapes: Shapes,
    private readonly claim: ReturnType<Names['scope']>,
  ) {}

  /** A slot for each argument, or several for an object of dependencies. */
  arguments(signature: ts.Signature, listType: string): (Slot | Slot[])[] {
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

  protected slotFor(symbol: ts.Symbol, fallbackType: string): Slot {
    const member = /^__\d/.test(symbol.name) ? 'options' : symbol.name;
    return this.slotOf(member, this.shapes.program.checker.getTypeOfSymbol(symbol), fallbackType, symbol);
  }

  protected slotOf(member: string, declared: ts.Type, fallbackType: string, symbol?: ts.Symbol): Slot {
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
