// Reads the project for the contracts of one file. Nothing is run.
import path from 'node:path';
import { ts } from '@ts-morph/common';
import { renderExpected } from '../../domain/calls/render.js';
import { groupBy, sortBy } from '../../domain/collections.js';
import { ADAPTERS } from '../../engine/runners/adapters.js';
import { filesWithImplementations } from '../../project/implementations.js';
import type { Project } from '../../project/project.js';
import { rolesIn } from '../../project/roles.js';
import { readText } from '../../project/text.js';
import { IoReader } from '../../types/io.js';
import { findInCode } from '../../types/nodes.js';
import { Program } from '../../types/program.js';
import { reachFrom } from '../../types/reach.js';
import type { Value } from '../explore/plan.js';
import { literalsIn } from '../model/literals.js';
import { lowerFirst, Names } from '../model/names.js';
import { Shapes } from '../model/shapes.js';
import { isTypeReference, TypeWriter } from '../model/type-writer.js';

import { planCreation, type Creating } from './creation.js';
import { findImplementations, type Found } from './implementations.js';
import { findInterfaces, methodsOf, type Interface } from './interfaces.js';
import { Samples } from './samples.js';
import { LOCALS, planSequences } from './sequences.js';
import { StoringUsage } from './storing-usage.js';
import type { Contract, Method, Runnable, Sequence } from './types.js';

/** A contract before anything has run. It may turn out to have nothing to be recorded from. */
export interface Draft extends Omit<Contract, 'runnable'> {
  runnable: Runnable[];
  sequences: Sequence[];
}

export interface Drafts {
  drafts: Draft[];
  names: Names;
  samples: Samples;
}

const RESERVED =
  'describe it expect beforeEach create overrides subject see args recording Date Map Set Object Promise Error';
const IN_MEMORY = /memory/i;

/** Loads the file, whatever mentions its interfaces, and the classes that those may extend or be built from. */
export async function loadProgram(project: Project, source: string, only: string | undefined): Promise<Program> {
  const { root } = project;
  const alone = await Program.load(root, [source]);
  const words = [...findInterfaces(alone, source, only).map(({ name }) => name), `/${path.parse(source).name}'`];
  const code = project.files.filter((file) => rolesIn(project)(file) !== 'other');
  const mentioning = code.filter((file) => {
    const text = readText(path.join(root, file)).replaceAll('"', "'");
    return words.some((word) => text.includes(word));
  });
  return alone.refresh([source, ...mentioning, ...filesWithImplementations(root, code, mentioning)], []);
}

export function draftContracts(
  project: Project,
  program: Program,
  interfaces: Interface[],
  style: Pick<Creating, 'resetModules' | 'specifierOf'> & { reserved: string[] },
): Drafts {
  const mockLibraries = ADAPTERS.map(({ dialect }) => dialect.write);
  const names = new Names([...RESERVED.split(' '), ...LOCALS, ...style.reserved]);
  const samples = new Samples(names);
  const writer = new TypeWriter(program, names);
  // A fake that is made of the runner's mock functions does no I/O by that.
  const io = new IoReader(program, new Map(mockLibraries.map(({ apiModule }) => [apiModule, true])));
  const isTestCode = (file: string): boolean => rolesIn(project)(file) === 'test';
  const preferences = { fake: [], real: [], isSource: (file: string) => rolesIn(project)(file) === 'source' };

  const draft = (name: string, type: ts.Type, found: Found[]): Draft => {
    const roots = found.map(({ declaration }) => declaration);
    const code = reachFrom(program, roots, (node) => !io.ofCode(node));
    const shapes = new Shapes(program, io, writer, new StoringUsage(program, code), preferences, names);
    const isUnsafe = (member: string): boolean => {
      const file = program.file(names.imports.get(member.split('.')[0] ?? '')?.from ?? '');
      return file !== undefined && io.ofImport(file) !== undefined;
    };
    const methods = withCastEnums(methodsOf(shapes, type), isUnsafe);
    const hasState = methods.some(({ role }) => role !== 'read');
    const planned = found.map((one) => planCreation({ ...style, shapes, isTestCode }, one, hasState));
    const runnable = ranked(planned.filter((one) => 'create' in one));
    const safe = roots.filter((_, index) => 'create' in (planned[index] ?? {}));
    const run = reachFrom(program, safe, () => true);
    // A module that is loaded anew has error classes of its own.
    const isReloaded = runnable.some(({ create }) => create.startsWith('async'));
    return {
      name,
      type: writer.write(type) ?? name,
      variable: names.scope()(
        lowerFirst(/[A-Z][a-z\d]+$/.exec(name.replace(/(?<=.)(Interface|Port)$/, ''))?.[0] ?? name),
        'instance',
      ),
      methods,
      runnable,
      leftOut: planned.filter((one) => 'why' in one),
      errors: isReloaded ? new Map<string, string>() : errorClassesIn(shapes, run),
      enums: new Map(
        [...shapes.enumMembers]
          .filter(([member, value]) => typeof value === 'string' && !isUnsafe(member))
          .map(([member, value]) => [value, member]),
      ),
      sequences: planSequences(methods, samples, literalsIn(program, run)),
    };
  };

  const drafts = interfaces.flatMap(({ name, symbol }) => {
    const found = sortBy(findImplementations(program, symbol, isTestCode), ({ file }) => file);
    const generic = found.filter(({ type }) => isOpen(program, type));
    // `Repository<User>` and `Repository<Order>` are two contracts, and a generic class is held to both.
    const specific = groupBy(
      found.filter((one) => !generic.includes(one)),
      ({ type }) => program.checker.typeToString(type),
    );
    if (specific.size === 0)
      return draft(name, generic[0]?.type ?? program.checker.getDeclaredTypeOfSymbol(symbol), generic);
    return [...specific].map(([title, group]) =>
      draft(specific.size > 1 ? title : name, group[0].type, [...group, ...generic]),
    );
  });
  return { drafts, names, samples };
}

/** The best to record from comes first. Beside another real one that can run, an in-memory one is a fake. */
function ranked(runnable: Runnable[]): Runnable[] {
  const hasOther = runnable.some(({ isFake, name }) => !isFake && !IN_MEMORY.test(name));
  const marked = runnable.map((one) => ({ ...one, isFake: one.isFake || (hasOther && IN_MEMORY.test(one.name)) }));
  return sortBy(
    marked,
    ({ isFake }) => isFake,
    ({ name }) => /stub|dummy|noop|null|failing/i.test(name),
  );
}

/** A member of an enum whose file does I/O on import is written as its value, which needs the enum only as a type. */
function withCastEnums(methods: Method[], isUnsafe: (member: string) => boolean): Method[] {
  return JSON.parse(JSON.stringify(methods), (_, part: Value | null) =>
    part?.kind === 'named' && part.copy !== undefined && isUnsafe(part.code)
      ? { ...part, code: `${renderExpected(part.copy)} as ${part.code}` }
      : part,
  ) as Method[];
}

function isOpen({ checker }: Program, type: ts.Type): boolean {
  const given = type.aliasTypeArguments ?? (isTypeReference(type) ? checker.getTypeArguments(type) : []);
  return given.some((argument) => argument.isTypeParameter() && !argument.symbol.declarations?.some(isTypeItself));
}

/** The declaration of the `this` type, which ends the type arguments of a class or an interface. */
function isTypeItself(node: ts.Node): boolean {
  return ts.isClassLike(node) || ts.isInterfaceDeclaration(node);
}

/** The error classes that the code makes and a test can import. */
function errorClassesIn({ program, writer, io }: Shapes, code: ts.Node[]): Map<string, string> {
  const errors = new Map<string, string>();
  for (const { expression } of findInCode(code, ts.isNewExpression)) {
    const symbol = program.symbolAt(expression);
    const declaration = symbol?.declarations?.find(ts.isClassDeclaration);
    if (!symbol || !declaration?.name || !program.checker.getDeclaredTypeOfSymbol(symbol).getProperty('stack'))
      continue;
    const local = io.ofImport(declaration.getSourceFile()) ? undefined : writer.nameOf(symbol);
    if (local) errors.set(declaration.name.text, local);
  }
  return errors;
}
