import { ts } from '@ts-morph/common';
import { InputError } from '../../domain/errors.js';
import type { Copy } from '../../domain/calls/copy.js';
import type { Environment } from '../explore/plan.js';
import { basesOf } from './bases.js';
import type { Subject } from './classes.js';
import { findHardWired, keepEnums, type HardWired } from './hard-wired.js';
import type { Preferences } from './context.js';
import { IoReader } from '../../types/io.js';
import { Names } from './names.js';
import { findInCode, isErrorClass, isOwnMember } from '../../types/nodes.js';
import type { Program } from '../../types/program.js';
import { reachFrom } from '../../types/reach.js';
import { Shapes } from './shapes.js';
import { environmentFor } from './environment.js';
import { findExported } from './exported.js';
import { describeSubjects } from './subjects.js';
import { TypeWriter } from './type-writer.js';
import { Usage } from './usage.js';
import type { Wiring } from './wiring.js';

/** All that the scaffold knows of one source file without running it. It holds no syntax trees. */
export interface FileModel extends HardWired {
  subjects: Subject[];
  names: Names;
  typeAliases: { name: string; type: string }[];
  enumMembers: Map<Copy, string>;
  /** The classes that the code makes instances of, each by its own name and with its name in the test file. */
  classes: Map<string, string>;
  usesTimers: boolean;
  /** The environment variables that every test starts with. */
  environment: Environment;
}

export interface ModelOptions extends Preferences {
  className?: string;
  withProtected: boolean;
  /** Names that the test file needs for itself. */
  reserved: string[];
}

export function modelFile(program: Program, path: string, options: ModelOptions): FileModel {
  const file = program.file(path) as ts.SourceFile;
  checkSyntax(path, file);
  const all = findExported(program, file);
  const exported = all.filter(({ name }) => options.className === undefined || name === options.className);
  if (exported.length === 0 && options.className !== undefined) {
    const known = all.length > 0 ? `It has ${all.map(({ name }) => name).join(', ')}.` : 'It exports no class.';
    throw new InputError(`${path} exports no ${options.className}. ${known}`);
  }

  const io = new IoReader(program);
  const roots = exported.flatMap(({ declaration, members }) => (members ? [...members.values()] : declaration));
  const ownCode = reachFrom(
    program,
    [...roots, ...inheritedSetUp(program, roots)],
    (node, use) => node.getSourceFile() === file || isOwnMember(use) || isErrorClass(program, use),
  );
  // A collaborator's methods are left out: it is either faked, or real and complete.
  const isHelper = (node: ts.Declaration): boolean =>
    (!ts.isClassElement(node) || ts.isConstructorDeclaration(node)) && !io.ofCode(node);
  const code = reachFrom(program, ownCode, isHelper);

  const names = new Names(options.reserved);
  const writer = new TypeWriter(program, names);
  for (const { symbol } of exported) writer.nameOf(symbol);
  const shapes = new Shapes(program, io, writer, new Usage(program, code), options, names);
  const hardWired = findHardWired(shapes, file, [...ownCode, ...file.statements.filter(runsOnImport)]);
  const subjects = describeSubjects(shapes, exported, options.withProtected);
  if (subjects.length === 0)
    throw new InputError(`${path} has nothing to test: it exports no function, and no class with a method.`);

  const slots = subjects.flatMap((subject) => subject.slots).filter(({ choice }) => choice);
  const unknown = [...options.fake, ...options.real].find((name) => !shapes.namesMet.has(name));
  if (unknown !== undefined) {
    const known = slots.length > 0 ? `It has ${slots.map(({ member }) => member).join(', ')}.` : 'It has none.';
    throw new InputError(`${path} has no collaborator named ${unknown}. ${known}`);
  }

  const classes = new Map<string, string>();
  for (const { expression } of findInCode(code, ts.isNewExpression)) {
    const symbol = program.symbolAt(expression);
    const local = symbol && writer.nameOf(symbol);
    if (local) classes.set(ts.getNameOfDeclaration(symbol.valueDeclaration)?.getText() ?? symbol.name, local);
  }
  for (const { expression } of findInCode(code, ts.isPropertyAccessExpression)) {
    const symbol = program.symbolAt(expression);
    if (symbol && symbol.flags & ts.SymbolFlags.Enum)
      shapes.of(program.checker.getDeclaredTypeOfSymbol(symbol), { name: '', within: [] });
  }
  for (const { wiring } of subjects) if (wiring && hasMockedToken(wiring, hardWired, names)) delete wiring.container;
  keepEnums(hardWired.modules, names, shapes.enumMembers);
  const enumMembers = new Map([...shapes.enumMembers].map(([code, value]) => [value, code]));
  const usesTimers = subjects.some(({ targets }) => targets.some((target) => target.usesTimers));
  return {
    ...hardWired,
    subjects,
    names,
    typeAliases: [...writer.aliases.values()],
    enumMembers,
    classes,
    usesTimers,
    environment: environmentFor(code),
  };
}

/** What the base classes run when a subject is built. */
function inheritedSetUp(program: Program, roots: ts.Node[]): ts.Node[] {
  return roots
    .filter(ts.isClassLike)
    .flatMap((subject) => basesOf(program, subject))
    .flatMap(({ members }) => members.filter(ts.isConstructorDeclaration));
}

/** Nest finds no provider for a token that a module mock has taken away. */
function hasMockedToken({ container }: Wiring, { modules }: HardWired, names: Names): boolean {
  if (container?.kind !== 'testing-module') return false;
  const sources = container.providers
    .flatMap(({ token }) => token.split(/[^\w$]+/))
    .map((local) => names.imports.get(local)?.from);
  return modules.some(({ from, keepsOthers }) => !keepsOthers && sources.includes(from));
}

function runsOnImport(statement: ts.Statement): boolean {
  return !ts.isFunctionDeclaration(statement) && !ts.isClassDeclaration(statement);
}

export function checkSyntax(path: string, file: ts.SourceFile): void {
  const [error] = (file as { parseDiagnostics?: ts.DiagnosticWithLocation[] }).parseDiagnostics ?? [];
  if (!error) return;
  const line = file.getLineAndCharacterOfPosition(error.start).line + 1;
  throw new InputError(
    `${path}:${line} has a syntax error: ${ts.flattenDiagnosticMessageText(error.messageText, ' ')}`,
  );
}
