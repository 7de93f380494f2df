// The tokens by which Angular's and Nest's containers know what a class needs.
import { ts } from '@ts-morph/common';
import { quote } from '../../domain/calls/render.js';
import { decoratorName, findAll, findInCode, importOf, inner, isReference } from '../../types/nodes.js';
import type { Program } from '../../types/program.js';
import { ANGULAR } from './inject-calls.js';
import { useOf } from './module-mocks.js';
import type { Shapes } from './shapes.js';

/** What builds a subject from providers. */
export interface Container {
  kind: 'injector' | 'test-bed' | 'testing-module';
  /** The local names of what it takes from its framework. */
  api: string[];
  /** `slot` is the name of the slot that holds the value. */
  providers: { token: string; slot: string }[];
}

/** Every injector provides these by itself. */
const BUILT_IN_TOKENS = /^(DestroyRef|Injector|EnvironmentInjector)$/;
const TAKES_ENHANCERS = /^(Use(Guards|Interceptors|Pipes|Filters)|Body|Param|Query|Args)$/;

/** The token that a call of `inject()` asks for, if a test must and can provide it. */
export function angularTokenOf(shapes: Shapes, { arguments: [token] }: ts.CallExpression): string | undefined {
  return token && !BUILT_IN_TOKENS.test(token.getText()) ? spell(shapes, token) : undefined;
}

export function angularContainer({ names, preferences }: Shapes, providers: Container['providers']): Container {
  const take = (name: string, from = ANGULAR): string => names.forImport({ from, isPackage: true, name });
  return preferences.testsImport?.(`${ANGULAR}/testing`)
    ? { kind: 'test-bed', api: [take('TestBed', `${ANGULAR}/testing`)], providers }
    : { kind: 'injector', api: [take('Injector'), take('runInInjectionContext')], providers };
}

/** Nest's testing module, where the project's tests use it and it could build the class from these alone. */
export function nestContainer(
  shapes: Shapes,
  declaration: ts.ClassLikeDeclaration,
  needs: { node: ts.Node | undefined; slot: string }[],
): Container | undefined {
  const { program, names, preferences } = shapes;
  const decorators = findAll(declaration, ts.isDecorator);
  const isNests = ({ expression }: ts.Decorator): boolean =>
    findInCode([expression], isReference).some((name) => importOf(program, name)?.specifier.startsWith('@nestjs/'));
  if (!program.options.emitDecoratorMetadata || !decorators.some(isNests) || needs.length === 0) return undefined;
  if (!preferences.testsImport?.('@nestjs/testing') || decorators.some((one) => asksForMore(program, one)))
    return undefined;
  // The testing module is itself the provider of a `ModuleRef`.
  if (needs.some(({ slot }) => slot === 'moduleRef')) return undefined;
  const providers = needs.flatMap(({ node, slot }) => {
    const token = node && nestTokenOf(shapes, node);
    return token === undefined ? [] : { token, slot };
  });
  if (new Set(providers.map(({ token }) => token)).size < needs.length) return undefined;
  const api = [names.forImport({ from: '@nestjs/testing', isPackage: true, name: 'Test' })];
  return { kind: 'testing-module', api, providers };
}

/** A scope, or a guard or pipe with dependencies of its own, takes more than the subject's providers. */
function asksForMore(program: Program, decorator: ts.Decorator): boolean {
  const names = findInCode([decorator.expression], isReference);
  if (names.some(({ text }) => text === 'Scope' || text === 'REQUEST')) return true;
  const isOwn = (name: ts.Identifier): boolean =>
    program.symbolAt(name)?.declarations?.some((node) => program.isReadable(node)) ?? false;
  const hasNeeds = (name: ts.Identifier): boolean => {
    const [signature] = program.checker.getTypeAtLocation(name).getConstructSignatures();
    const made = program.symbolAt(name)?.valueDeclaration;
    const isDecorated =
      made !== undefined &&
      ts.isClassLike(made) &&
      made.members.some((member) => findAll(member, ts.isDecorator).length > 0);
    return isDecorated || (signature?.parameters.some(({ name: wanted }) => wanted !== 'options') ?? false);
  };
  if (TAKES_ENHANCERS.test(decoratorName(decorator) ?? '')) return names.some(hasNeeds);
  // A decorator of the project's own may apply any of them.
  const own = names[0] && isOwn(names[0]) ? program.symbolAt(names[0])?.valueDeclaration : undefined;
  return own !== undefined && findInCode([own], isReference).some(({ text }) => text.startsWith('Use'));
}

function nestTokenOf(shapes: Shapes, node: ts.Node): string | undefined {
  if (!ts.isParameter(node) && !ts.isPropertyDeclaration(node)) return undefined;
  const { program, names } = shapes;
  const call = ts.getDecorators(node)?.find((one) => decoratorName(one) !== 'Optional')?.expression;
  if (call && (!ts.isCallExpression(call) || !ts.isIdentifier(call.expression))) return undefined;
  const imported = call && importOf(program, call.expression as ts.Identifier);
  if (call && imported?.name !== 'Inject') {
    // `@InjectRepository(User)` goes with `getRepositoryToken(User)`, and so on through Nest's packages.
    const name = `get${imported?.name.replace(/^Inject/, '') ?? ''}Token`;
    const statement = ts.findAncestor(
      program.checker.getSymbolAtLocation(call.expression)?.declarations?.[0],
      ts.isImportDeclaration,
    );
    const module = statement && program.checker.getSymbolAtLocation(statement.moduleSpecifier);
    const args = call.arguments.map((arg) => spell(shapes, arg));
    if (!imported?.specifier.startsWith('@nestjs/') || args.includes(undefined)) return undefined;
    if (!module || !program.checker.tryGetMemberInModuleExports(name, module)) return undefined;
    return `${names.forImport({ from: imported.specifier, isPackage: true, name })}(${args.join(', ')})`;
  }
  if (call?.arguments[0]) return spell(shapes, call.arguments[0]);
  const type = node.type && ts.isTypeReferenceNode(node.type) ? node.type.typeName : undefined;
  const isClass = type && (program.symbolAt(type)?.flags ?? 0) & ts.SymbolFlags.Class;
  return isClass ? spell(shapes, type) : undefined;
}

/** A token as the test file would write it. */
function spell(shapes: Shapes, written: ts.Node): string | undefined {
  const node = ts.isExpression(written) ? inner(written) : written;
  if (ts.isStringLiteralLike(node)) return quote(node.text);
  if (ts.isExpressionWithTypeArguments(node)) return spell(shapes, node.expression);
  if (ts.isPropertyAccessExpression(node)) {
    const holder = spell(shapes, node.expression);
    return holder && `${holder}.${node.name.text}`;
  }
  if (ts.isCallExpression(node) && node.expression.getText() === 'forwardRef') {
    const [thunk] = node.arguments;
    return thunk && ts.isArrowFunction(thunk) ? spell(shapes, thunk.body) : undefined;
  }
  if (!ts.isIdentifier(node)) return undefined;
  const symbol = shapes.program.symbolAt(node);
  const origin = useOf(shapes, node)?.origin;
  return (symbol && shapes.writer.nameOf(symbol)) ?? (origin && shapes.names.forImport(origin, node.text));
}
