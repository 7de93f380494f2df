// How a test gets a new implementation, or why it cannot.
import { ts } from '@ts-morph/common';
import { quote } from '../../domain/calls/render.js';
import { TEST_FILE } from '../../project/file-names.js';
import { isPubliclyConstructible, constructorOf, exportOf, isInjectedProperty } from '../../types/real.js';
import { factoriesOf } from '../model/instances.js';
import type { Shapes } from '../model/shapes.js';
import { findImplementations, type Found } from './implementations.js';
import type { LeftOut, Runnable } from './types.js';
import { Samples } from './samples.js';

export interface Creating {
  shapes: Shapes;
  isTestCode: (file: string) => boolean;
  /** The call after which modules load afresh, if the runner has one. */
  resetModules: string | undefined;
  /** How the test file imports a project file. */
  specifierOf: (file: string) => string;
}

type Obstacle = Pick<LeftOut, 'why' | 'remedy'>;

const SET_UP = 'Fill in its set-up';
const DEEPEST = 3;

/** With `hasState`, an object that is made once is loaded anew for each test. */
export function planCreation(context: Creating, found: Found, hasState: boolean): Runnable | LeftOut {
  const { name, file, isFake } = found;
  const made = obstacleTo(context, found) ?? expressionFor(context, found, isFake, 0);
  if (typeof made !== 'string') return { name, file, isFake, ...made, sketch: sketchOf(context, found) };
  if (found.kind !== 'object' || !hasState) return { name, file, isFake, create: `() => ${made}` };
  if (context.resetModules === undefined) {
    const why = 'is one object, whose state would last from test to test';
    return { name, file, isFake, why, remedy: 'Export a function that makes it', sketch: `() => ${made}` };
  }
  const loaded = `(await import(${quote(context.specifierOf(file))}))`;
  const exported = exportOf(context.shapes.program, found.declaration)?.name;
  return { name, file, isFake, create: `async () => { ${context.resetModules}; return ${loaded}.${exported}; }` };
}

function obstacleTo({ shapes: { program, io } }: Creating, { declaration, file }: Found): Obstacle | undefined {
  const isInTest = TEST_FILE.test(file);
  const move = 'Move it to a file without tests, export it';
  if (!exportOf(program, declaration)) return { why: 'is not exported', remedy: isInTest ? move : 'Export it' };
  if (isInTest) return { why: 'lies among tests, which importing it would run', remedy: move };
  const reason = io.ofCode(declaration) ?? io.ofImport(declaration.getSourceFile());
  if (reason) return { why: `does I/O (it ${reason})`, remedy: SET_UP };
  const isInjected =
    ts.isClassDeclaration(declaration) && declaration.members.filter(ts.isPropertyDeclaration).some(isInjectedProperty);
  return isInjected ? { why: 'needs a container to fill its properties', remedy: SET_UP } : undefined;
}

function expressionFor(context: Creating, found: Found, mayUseFakes: boolean, depth: number): string | Obstacle {
  const { program, writer } = context.shapes;
  const maker = makerOf(context, found);
  if (!maker) return { why: 'has no public constructor or factory', remedy: SET_UP };
  const args: string[] = [];
  for (const parameter of maker.parameters) {
    const type = program.checker.getTypeOfSymbol(parameter);
    const argument = argumentFor(context, parameter, type, mayUseFakes, depth);
    if (argument === undefined)
      return { why: `needs its ${nameOf(parameter)}, which may do I/O or cannot be built`, remedy: SET_UP };
    args.push(argument);
  }
  const { declaration } = found;
  const symbol = declaration.name
    ? program.symbolAt(declaration.name)
    : program.checker.getTypeAtLocation(declaration).symbol;
  return maker.write(writer.nameOf(symbol as ts.Symbol) ?? found.name, args);
}

interface Maker {
  /** Those that cannot be left out. */
  parameters: ts.Symbol[];
  write: (name: string, args: string[]) => string;
}

function makerOf({ shapes }: Creating, { kind, declaration }: Found): Maker | undefined {
  const { checker } = shapes.program;
  const calling = (signature: ts.Signature | undefined, callee: (name: string) => string): Maker => ({
    parameters: (signature?.parameters ?? []).filter(
      ({ valueDeclaration: node }) =>
        !(node && ts.isParameter(node) && (node.dotDotDotToken || checker.isOptionalParameter(node))),
    ),
    write: (name, args) => `${callee(name)}(${args.join(', ')})`,
  });
  if (kind === 'object') return { parameters: [], write: (name) => name };
  if (!ts.isClassDeclaration(declaration))
    return calling(checker.getTypeAtLocation(declaration).getCallSignatures()[0], (name) => name);
  const constructor = constructorOf(shapes.program, declaration);
  if (isPubliclyConstructible(constructor)) return calling(constructor, (name) => `new ${name}`);
  const [factory] = factoriesOf(shapes, declaration);
  return factory && calling(factory.signature, (name) => `${name}.${factory.name}`);
}

/** A real implementation gets only real collaborators: on a fake database it would tell nothing about the real one. */
function argumentFor(
  context: Creating,
  symbol: ts.Symbol,
  type: ts.Type,
  mayUseFakes: boolean,
  depth: number,
): string | undefined {
  const { shapes, isTestCode } = context;
  const { program } = shapes;
  const name = nameOf(symbol);
  if (depth >= DEEPEST) return undefined;
  const [signature] = type.getCallSignatures();
  if (signature) return sourceOfValues(name, program.checker.typeToString(signature.getReturnType()));

  const site = { name, within: [], symbol, node: ts.getNameOfDeclaration(symbol.valueDeclaration) };
  const plain = Samples.forSetUp(name, shapes.of(type, site));
  const declared = type.aliasSymbol ?? type.getSymbol();
  const isOwn = declared?.declarations?.some((node) => program.isReadable(node)) ?? false;
  if (!declared || !isOwn) return plain;
  const collaborator = findImplementations(program, declared, isTestCode)
    .filter((found) => found.kind === 'class' && (mayUseFakes || !found.isFake) && !obstacleTo(context, found))
    .map((found) => expressionFor(context, found, mayUseFakes, depth + 1))
    .find((made) => typeof made === 'string');
  if (collaborator !== undefined || plain !== undefined) return collaborator ?? plain;

  // What is left may be an object of dependencies.
  const members = type.getProperties().filter(({ flags }) => !(flags & ts.SymbolFlags.Optional));
  const fields = members.map((member) => {
    const code = argumentFor(context, member, program.checker.getTypeOfSymbol(member), mayUseFakes, depth + 1);
    return code && `${member.name}: ${code}`;
  });
  return type.isClass() || fields.includes(undefined) ? undefined : `{ ${fields.join(', ')} }`;
}

/** A clock or a source of ids. Any other function may be the way to the outside. */
function sourceOfValues(name: string, result: string): string | undefined {
  if (result === 'Date') return '() => new Date()';
  if (result === 'number' && /now|clock|time/i.test(name)) return '() => Date.now()';
  return result === 'string' && /id$|idgen/i.test(name) ? '() => Math.random().toString(36).slice(2)' : undefined;
}

function sketchOf(context: Creating, found: Found): string {
  const maker = makerOf(context, found);
  return `() => ${maker?.write(found.name, maker.parameters.map(nameOf)) ?? found.name}`;
}

function nameOf({ name }: ts.Symbol): string {
  return /^__\d/.test(name) ? 'options' : name.replace(/^_+(?=.)/, '');
}
