// The production code that a test may run, as far as the names in it lead.
import { ts } from '@ts-morph/common';
import { visitCode } from './nodes.js';
import type { Program } from './program.js';

export interface TestRun {
  file: string;
  /** The parts of the file that do not run: its other tests. */
  without: { start: number; end: number }[];
  /** Whether a file's real code is there to be run. It is not when the test mocks it. */
  isReal: (file: string) => boolean;
}

/** Every name in the code that the test leads to, its own included. A method counts once that code mentions it. */
export function namesRunBy(program: Program, { file, without, isReal }: TestRun): ts.MemberName[] {
  const source = program.file(file);
  const names = new Set<ts.MemberName>();
  const pending = new Set<ts.Node>(source && [source]);
  const mentioned = new Set<string>();
  const unmentioned = new Map<string, ts.Node[]>();

  for (const root of pending) {
    visitCode(root, (node) => {
      if (root === source && without.some(({ start, end }) => start === node.getStart() && end === node.end))
        return 'skip';
      const method = node !== root && root !== source ? methodName(node) : undefined;
      if (method !== undefined && !mentioned.has(method)) {
        unmentioned.set(method, [...(unmentioned.get(method) ?? []), node]);
        return 'skip';
      }
      if (ts.isMemberName(node) && !names.has(node)) meet(node);
    });
  }
  return [...names];

  function meet(name: ts.MemberName): void {
    names.add(name);
    mentioned.add(name.text);
    for (const method of unmentioned.get(name.text) ?? []) pending.add(method);
    const declaration = program.symbolAt(name)?.valueDeclaration;
    const home = declaration && program.pathOf(declaration);
    if (!declaration || home === undefined || home === file || !isReal(home) || !leadsInto(name, declaration)) return;
    pending.add(declaration);
    for (const statement of declaration.getSourceFile().statements) if (runsOnLoad(statement)) pending.add(statement);
  }
}

/** A member may be a double's, and a class may be only the token for one. So a method runs by way of a class that is built. */
function leadsInto({ parent }: ts.MemberName, declaration: ts.Declaration): boolean {
  if (!ts.isClassLike(declaration)) {
    const isMember = ts.isClassElement(declaration) || ts.isTypeElement(declaration) || ts.isParameter(declaration);
    return !isMember && !ts.isSourceFile(declaration);
  }
  return !ts.isCallExpression(parent) && !(ts.isPropertyAssignment(parent) && parent.name.getText() === 'provide');
}

function methodName(node: ts.Node): string | undefined {
  const holdsFunction =
    (ts.isPropertyDeclaration(node) || ts.isPropertyAssignment(node)) &&
    node.initializer !== undefined &&
    ts.isFunctionLike(node.initializer);
  if (!holdsFunction && !ts.isMethodDeclaration(node) && !ts.isAccessor(node)) return undefined;
  return ts.isMemberName(node.name) ? node.name.text : undefined;
}

/** `router.get('/', handler)`, but not `module.exports = { … }`, which names code without running it. */
function runsOnLoad(statement: ts.Statement): boolean {
  return ts.isExpressionStatement(statement) && ts.isCallExpression(statement.expression);
}
