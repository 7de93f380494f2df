import { ts } from '@ts-morph/common';
import type { RealCode, Recipe } from '../domain/real-code.js';
import { callAt, decoratorAt, idOfCall, placeOf, type Place } from './call-site.js';
import type { IoReader } from './io.js';
import { calleeOf, findInCode, functionAssignedBy, hasModifier, inner, lineAt } from './nodes.js';
import type { Program } from './program.js';
import { reachFrom } from './reach.js';
import { classesFor, constructorOf, exportOf, isPubliclyConstructible, obstacleTo } from './real.js';

/** The project code that a double stands in for at one call. */
export interface ReplacedCode {
  /** `taxOn`, or `Shipping.feeFor`. */
  name: string;
  line: number;
  /** Its own code. */
  own: Place;
  /** That, and all that it may run. */
  reach: Place[];
  /** How to call it, or why it must not be called. `otherwise` holds if the double turns out to replace no real member. */
  real: (RealCode & { otherwise?: Obstacle }) | Obstacle;
}

export interface Obstacle {
  kind: 'obstacle';
  why: string;
  doesIo: boolean;
}

export interface DoubledCall {
  call: Place;
  /** The double took the place of a member of a real object, which the test built itself. */
  replacesMember: boolean;
  isModuleMocked: (file: string) => boolean;
  /** The files that an import no longer evaluates: the test file has loaded them, or put a factory in their place. */
  inert: ReadonlySet<string>;
  isSource: (file: string) => boolean;
}

/** Nothing when the callee is a package's, a builtin's or a mere parameter: such a double never calls through. */
export function findReplacedCode(program: Program, io: IoReader, question: DoubledCall): ReplacedCode | undefined {
  const call = callAt(program, question.call);
  const callee = call ? calleeOf(call) : decoratorAt(program, question.call)?.expression;
  const name = callee && ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  if (!callee || !name || !ts.isMemberName(name)) return undefined;
  const decorator = !call ? 'itself' : ts.isDecorator(call.parent) ? 'factory' : undefined;
  const holderType = ts.isPropertyAccessExpression(callee)
    ? program.checker.getTypeAtLocation(callee.expression).getNonNullableType()
    : undefined;
  const declared = implementationOf(program, callee, name);
  const isMethod = !declared || (ts.isClassElement(declared) && !hasModifier(declared, ts.ModifierFlags.Static));
  const owner = isMethod && holderType ? chooseClass(program, io, holderType, question) : undefined;
  const code = owner ? withBody(program.checker.getTypeAtLocation(owner).getProperty(name.text)) : declared;
  if (!code || program.pathOf(code) === undefined || !question.isSource(program.pathOf(code) ?? '')) return undefined;
  const isOnThis = ts.isPropertyAccessExpression(callee) && callee.expression.kind === ts.SyntaxKind.ThisKeyword;
  // Where a subclass has its own version, the double may stand in for that, or for what that is an alias of.
  if (overridesOf(program, code, name.text, question).some((member) => isOnThis || !withBody(member))) return undefined;

  const className = (owner ?? (ts.isClassLike(code.parent) ? code.parent : undefined))?.name?.text;
  const builtBy =
    owner && !question.replacesMember
      ? owner.members.filter((member) => ts.isConstructorDeclaration(member) || ts.isPropertyDeclaration(member))
      : [];
  const title = [className, ts.getNameOfDeclaration(code)?.getText() ?? name.text].filter(Boolean).join('.');
  const reason =
    io.ofCode(code) ?? (question.replacesMember ? undefined : io.ofImport(code.getSourceFile(), question.inert));
  const real = reason
    ? obstacle(`it ${reason}`, true)
    : isMethod
      ? asMethod(program, io, owner, name.text, question)
      : asExport(program, code, question);
  // Code that cannot be run is not followed, since it is the kind that touches the largest packages' types.
  const reach = real.kind === 'obstacle' ? [code] : reachFrom(program, [code, ...builtBy], () => true);
  return {
    name: title,
    line: lineAt(code),
    own: placeOf(program, code),
    reach: reach.map((node) => placeOf(program, node)),
    real: real.kind === 'export' && decorator ? { ...real, decorator } : real,
  };
}

function obstacle(why: string, doesIo = false): Obstacle {
  return { kind: 'obstacle', why, doesIo };
}

function implementationOf(program: Program, callee: ts.Expression, name: ts.MemberName): ts.Declaration | undefined {
  // A parameter that is declared as `typeof real` has the real function's own signature.
  const [signature] = program.checker.getTypeAtLocation(callee).getNonNullableType().getCallSignatures();
  const typed =
    signature?.declaration && ts.isFunctionDeclaration(signature.declaration) && signature.declaration.body
      ? signature.declaration
      : undefined;
  return withBody(program.symbolAt(name)) ?? typed;
}

function withBody(symbol: ts.Symbol | undefined): ts.Declaration | undefined {
  const declarations = symbol?.declarations ?? [];
  const declared = declarations.find((declaration) => {
    const { body, initializer } = declaration as { body?: ts.Node; initializer?: ts.Expression };
    return (
      body !== undefined ||
      (ts.isExportAssignment(declaration) && ts.isFunctionLike(inner(declaration.expression))) ||
      ts.isClassDeclaration(declaration) ||
      (!ts.isParameter(declaration) && initializer && ts.isFunctionLike(inner(initializer)))
    );
  });
  return declared ?? (declarations.length === 1 ? declarations.map(functionAssignedBy)[0] : undefined);
}

/** The members by which the project's subclasses override this one. */
function overridesOf(program: Program, code: ts.Declaration, name: string, { isSource }: DoubledCall): ts.Symbol[] {
  if (!ts.isClassLike(code.parent)) return [];
  const { checker } = program;
  const inherits = (type: ts.Type): boolean =>
    (type.getBaseTypes() ?? []).some((base) => base.getSymbol()?.valueDeclaration === code.parent || inherits(base));
  return program.ownFiles
    .filter((file) => isSource(program.pathOf(file) ?? ''))
    .flatMap((file) => file.statements.filter(ts.isClassDeclaration))
    .filter(({ heritageClauses, members }) => heritageClauses && members.some((own) => own.name?.getText() === name))
    .map((subclass) => checker.getTypeAtLocation(subclass))
    .filter(inherits)
    .flatMap((type) => type.getProperty(name) ?? []);
}

/** The class itself, or an interface's only safe class, or else its only class. */
function chooseClass(
  program: Program,
  io: IoReader,
  type: ts.Type,
  { isSource, inert }: DoubledCall,
): ts.ClassDeclaration | undefined {
  const classes = classesFor(program, type, isSource);
  const safe = classes.filter((candidate) => !obstacleTo(program, io, candidate, inert));
  return safe.length === 1 ? safe[0] : classes.length === 1 ? classes[0] : undefined;
}

function asExport(program: Program, code: ts.Declaration, { replacesMember }: DoubledCall): ReplacedCode['real'] {
  const path: string[] = [];
  let holder: ts.Node = code;
  while (!exportOf(program, holder as ts.Declaration)) {
    const key = ts.isClassElement(holder) || ts.isObjectLiteralElement(holder) ? holder.name?.getText() : undefined;
    if (key === undefined) return replacesMember ? { kind: 'original' } : obstacle('it is not exported');
    path.unshift(key);
    holder = ts.findAncestor(
      holder.parent,
      (node) =>
        ts.isClassLike(node) ||
        ts.isVariableDeclaration(node) ||
        ts.isPropertyAssignment(node) ||
        ts.isExportAssignment(node) ||
        ts.isSourceFile(node),
    ) as ts.Node;
  }
  const { file, name } = exportOf(program, holder as ts.Declaration) as { file: string; name: string };
  return { kind: 'export', file, path: [name, ...path] };
}

function asMethod(
  program: Program,
  io: IoReader,
  owner: ts.ClassDeclaration | undefined,
  name: string,
  question: DoubledCall,
): ReplacedCode['real'] {
  const unsafe = owner && obstacleTo(program, io, owner, question.inert);
  const exported = owner && !unsafe ? exportOf(program, owner) : undefined;
  if (owner && exported && question.isModuleMocked(exported.file)) {
    const isOwner = (made: ts.NewExpression): boolean => program.symbolAt(made.expression)?.valueDeclaration === owner;
    const constructedAt = findInCode(program.ownFiles, ts.isNewExpression)
      .filter(isOwner)
      .filter((made) => question.isSource(program.pathOf(made) ?? ''));
    if (constructedAt.length > 0)
      return {
        kind: 'constructed',
        file: exported.file,
        path: [exported.name],
        name,
        constructedAt: constructedAt.map((made) => idOfCall(program, made)),
      };
  }
  const recipe = owner ? recipeFor(program, io, owner, question, []) : 'its class is not known';
  if (typeof recipe !== 'string') return { kind: 'method', of: recipe, name };
  const unbuilt = obstacle(recipe, / uses /.test(recipe));
  return question.replacesMember ? { kind: 'original', otherwise: unbuilt } : unbuilt;
}

/** How to build the class from nothing, or why it cannot be. */
function recipeFor(
  program: Program,
  io: IoReader,
  declaration: ts.ClassDeclaration,
  question: DoubledCall,
  within: ts.Node[],
): Recipe | string {
  const { checker } = program;
  const unsafe = obstacleTo(program, io, declaration, question.inert);
  const exported = exportOf(program, declaration);
  const constructor = constructorOf(program, declaration);
  const name = declaration.name?.text ?? 'the class';
  if (unsafe !== undefined || !exported) return unsafe ?? `${name} is not exported`;
  if (within.includes(declaration) || !isPubliclyConstructible(constructor)) return `${name} cannot be built directly`;
  const args: Recipe[] = [];
  for (const parameter of constructor?.parameters ?? []) {
    if (checker.isOptionalParameter(parameter.valueDeclaration as ts.ParameterDeclaration)) break;
    const needed = chooseClass(program, io, checker.getTypeOfSymbol(parameter), question);
    const recipe = needed
      ? recipeFor(program, io, needed, question, [...within, declaration])
      : `${name} cannot be built without its ${parameter.name}`;
    if (typeof recipe === 'string') return recipe;
    args.push(recipe);
  }
  return { file: exported.file, exportName: exported.name, args };
}
