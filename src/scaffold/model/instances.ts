import { ts } from '@ts-morph/common';
import { InputError } from '../../domain/errors.js';
import { holdsFunction } from '../explore/choose.js';
import type { Field, Shape } from '../explore/plan.js';
import { hasModifier, isPublic, readsEnvironment } from '../../types/nodes.js';
import { classesFor, constructorOf, isPubliclyConstructible, obstacleTo } from '../../types/real.js';
import { injectCallsIn } from './inject-calls.js';
import { fixed, type ShapeSource, type Site } from './context.js';
import { isTypeReference } from './type-writer.js';

const text = (name: string): Field[] => [{ name, shape: { kind: 'string' } }];
const BUILTINS: Record<string, [maker: string, args: Field[]]> = {
  Error: ['Error', text('message')],
  URL: [
    'URL',
    [{ name: 'url', shape: { kind: 'fixed', value: { kind: 'plain', copy: 'https://example.com/docs?page=2' } } }],
  ],
  Buffer: ['Buffer.from', text('content')],
  Uint8Array: ['Buffer.from', text('content')],
};

/** The real thing, where the type has behaviour and one class that can be built from plain values and does no I/O. */
export function instanceShape(shapes: ShapeSource, type: ts.Type, site: Site): Shape | undefined {
  const { program, preferences } = shapes;
  const typeName = (type.aliasSymbol ?? type.symbol)?.name ?? '';
  const isOwn = type.symbol?.declarations?.some((node) => program.pathOf(node) !== undefined) ?? false;
  const builtin = !isOwn && Object.hasOwn(BUILTINS, typeName) ? BUILTINS[typeName] : undefined;
  if (builtin)
    return { kind: 'instance', maker: builtin[0], isNew: !builtin[0].includes('.'), args: builtin[1], assigned: [] };
  if (!hasBehaviour(shapes, type)) return undefined;

  const isNamedIn = (names: string[]): boolean => names.includes(site.name) || names.includes(typeName);
  const isForced = isNamedIn(preferences.real);
  const built = isNamedIn(preferences.fake) ? 'you asked for a fake' : build(shapes, type, site, isForced);
  if (typeof built === 'string' && isForced) throw new InputError(`--real ${site.name} cannot be granted: ${built}.`);
  site.onChoice?.(
    typeof built === 'string'
      ? { isReal: false, why: built }
      : { isReal: true, why: `${built.maker.replace(/\..*/, '')} can be built and does no I/O` },
  );
  return typeof built === 'string' ? undefined : built;
}

/** An instance of a class that code tests for with `instanceof`, which no fake would pass. */
export function instanceOfTested(shapes: ShapeSource, expression: ts.Expression, within: ts.Type[]): Shape | undefined {
  const symbol = shapes.program.symbolAt(expression);
  const type = symbol && shapes.program.checker.getDeclaredTypeOfSymbol(symbol);
  const declaration = symbol?.declarations?.find(ts.isClassDeclaration);
  if (!type || within.includes(type)) return undefined;
  if (!declaration) return shapes.of(type, { name: 'value', within });
  const isSafe = shapes.program.isReadable(declaration)
    ? !obstacleTo(shapes.program, shapes.io, declaration)
    : /(Error|Exception)$/.test(symbol.name);
  const recipe = isSafe ? recipeFor(shapes, declaration, [...within, type]) : undefined;
  return recipe && type.getProperty('stack') ? { ...recipe, args: recipe.args.map(asPartOfError) } : recipe;
}

/** An error's status is not 200, and a body that may be an object usually is one. */
function asPartOfError(arg: Field): Field {
  const { name, shape } = arg;
  if (/^status(Code)?$/.test(name) && shape.kind === 'number')
    return { ...arg, shape: { kind: 'union', members: [400, 404, 500].map(fixed) } };
  const isBody = shape.kind === 'union' && shape.members.some(({ kind }) => kind === 'record');
  return isBody ? { ...arg, shape: { kind: 'object', fields: text('message'), isPartial: false } } : arg;
}

type Instance = Extract<Shape, { kind: 'instance' }>;

/** The shape, or why there is none. */
function build(shapes: ShapeSource, type: ts.Type, site: Site, isForced: boolean): Instance | string {
  const { program, io, preferences } = shapes;
  const classes = classesFor(program, type, preferences.isSource);
  const safe = classes.filter((candidate) => !obstacleTo(program, io, candidate));
  const [declaration] = safe;
  if (!classes[0]) return 'the project has no class for it';
  if (!declaration) return obstacleTo(program, io, classes[0]) as string;
  const name = declaration.name?.text;
  if (injectCallsIn(program, declaration).length > 0) return `${name} needs an injector of its own`;
  if (!isForced && holdsCollaborator(shapes, type)) return `${name} only stands for what it holds`;
  if (safe.length > 1 && !isForced) return `${safe.length} classes implement it`;
  if (!isForced && site.onChoice) {
    if (preferences.fakeAll) return `the real ${name} failed when it was tried`;
    if (/logger/i.test(name ?? '')) return 'it is a logger';
    if (readsEnvironment(declaration)) return `${name} reads the environment`;
  }
  const recipe = recipeFor(shapes, declaration, [...site.within, type]);
  if (!recipe) return `${name} has no public way to build it`;
  const needy = recipe.args.find((arg) => holdsFunction(arg) || (arg.shape.kind === 'object' && arg.shape.isPartial));
  return needy && !isForced ? `${name} would need a fake ${needy.name} of its own` : recipe;
}

/** Whether it is a generic wrapper such as `Lazy<Mailer>`, whose constructor does not say what it will hold. */
function holdsCollaborator(shapes: ShapeSource, type: ts.Type): boolean {
  const { checker } = shapes.program;
  const isService = (held: ts.Type): boolean =>
    held
      .getProperties()
      .some(
        ({ flags, valueDeclaration: node }) =>
          flags & ts.SymbolFlags.Method && node && !node.getSourceFile().hasNoDefaultLib,
      );
  const count = type.symbol?.declarations?.find(ts.isClassLike)?.typeParameters?.length ?? 0;
  return isTypeReference(type) && checker.getTypeArguments(type).slice(0, count).some(isService);
}

function recipeFor(shapes: ShapeSource, declaration: ts.ClassDeclaration, within: ts.Type[]): Instance | undefined {
  const { program, writer } = shapes;
  const type = program.checker.getTypeAtLocation(declaration);
  const name = writer.nameOf(type.symbol);
  const constructor = constructorOf(program, declaration);
  const factory = isPubliclyConstructible(constructor)
    ? undefined
    : factoriesOf(shapes, declaration).find(({ isAsync }) => !isAsync);
  const signature = isPubliclyConstructible(constructor) ? constructor : factory?.signature;
  if (!name || !signature) return undefined;
  const args = shapes.parameters(signature, within).filter(({ isOptional }) => !isOptional);
  // An entity's fields are filled in from outside, by whatever loads it.
  const isLeftToFill = (member: ts.Symbol): boolean => {
    const property = member.valueDeclaration;
    const isBare =
      property &&
      ts.isPropertyDeclaration(property) &&
      !property.initializer &&
      !hasModifier(property, ts.ModifierFlags.Readonly);
    return isBare === true && isPublic(member) && shapes.usage.uses(member) && args.length === 0;
  };
  const assigned = type
    .getProperties()
    .filter(isLeftToFill)
    .map((member) => shapes.field(member, within));
  return { kind: 'instance', maker: factory ? `${name}.${factory.name}` : name, isNew: !factory, args, assigned };
}

export interface Factory {
  name: string;
  signature: ts.Signature;
  isAsync: boolean;
}

/** The public static methods that give an instance, the one with the fewest parameters first. */
export function factoriesOf({ program: { checker } }: ShapeSource, declaration: ts.ClassLikeDeclaration): Factory[] {
  const { symbol } = checker.getTypeAtLocation(declaration);
  const factories = checker
    .getTypeOfSymbol(symbol)
    .getProperties()
    .filter(isPublic)
    .flatMap((member) => {
      const [signature] = checker.getTypeOfSymbol(member).getCallSignatures();
      const result = signature?.getReturnType();
      const awaited = result && checker.getAwaitedType(result);
      const needsInstance = signature?.parameters.some(
        (parameter) => checker.getTypeOfSymbol(parameter).symbol === symbol,
      );
      return signature && awaited?.symbol === symbol && !needsInstance
        ? { name: member.name, signature, isAsync: awaited !== result }
        : [];
    });
  return factories.sort((a, b) => a.signature.parameters.length - b.signature.parameters.length);
}

function hasBehaviour({ program: { checker }, usage, program }: ShapeSource, type: ts.Type): boolean {
  const isTested = usage.testedClasses.some((tested) => program.symbolAt(tested) === type.symbol);
  const isBehaviour = (member: ts.Symbol): boolean =>
    !isPublic(member) ||
    checker.getTypeOfSymbol(member).getCallSignatures().length > 0 ||
    (member.flags & ts.SymbolFlags.Accessor) !== 0;
  return isTested || checker.getPropertiesOfType(type).some(isBehaviour);
}
