import path from 'node:path';
import { ts } from '@ts-morph/common';
import { memoize } from '../domain/collections.js';
import { packageNameIn } from '../project/packages.js';
import {
  callOf,
  chainFrom,
  decoratorName,
  findAll,
  findInCode,
  hasModifier,
  importOf,
  isReference,
  visitCode,
} from './nodes.js';
import { ioOfImport, type PackageIo } from './package-io.js';
import type { Program } from './program.js';

const IO_GLOBAL =
  /^(fetch|WebSocket|XMLHttpRequest|EventSource|Worker|eval|Function|(local|session)Storage|indexedDB|Deno|Bun|navigator\.sendBeacon|process\.(exit|kill|abort|chdir|dlopen|binding|getBuiltinModule|stdin))(\.|$)/;

/**
 * Reads code for I/O, following every name into the code that it stands for. Each answer is the reason, such as
 * "uses node:fs", or nothing. A call through an interface cannot be followed: that is what the guard is for.
 */
export class IoReader {
  constructor(
    private readonly program: Program,
    private readonly mocked = new Map<string, boolean>(),
  ) {}

  /** A reader for code that runs while these modules are mocked. A package that is mocked whole does no I/O. */
  readonly given = memoize((mocked: Map<string, boolean>): IoReader => new IoReader(this.program, mocked));

  /** Whether running this function, method or class may do I/O. */
  readonly ofCode = memoize((node: ts.Node): string | undefined => this.search([node], new Set()));

  /** Whether evaluating the file's own top level may. */
  readonly ofTopLevel = memoize((file: ts.SourceFile): string | undefined =>
    this.search(topLevelUses(file), new Set()),
  );

  /** Whether importing the file may, through it or the project files that it loads. Importing an `inert` one runs nothing. */
  ofImport(file: ts.SourceFile, inert?: ReadonlySet<string>): string | undefined {
    const files = new Set([file]);
    for (const next of files) {
      const reason = this.ofTopLevel(next);
      if (reason) return `${reason} when ${path.basename(next.fileName)} is imported`;
      for (const { target } of this.loadedBy(next))
        if (target && !inert?.has(this.program.pathOf(target) ?? '')) files.add(target);
    }
    return undefined;
  }

  /** Whether using this name may. */
  ofReference(name: ts.Identifier): string | undefined {
    return this.search([name], new Set());
  }

  /** The imports that are still there at run time, each with its file if that is code that we can read. */
  loadedBy(file: ts.SourceFile): { specifier: string; target?: ts.SourceFile }[] {
    const { verbatimModuleSyntax, emitDecoratorMetadata } = this.program.options;
    const used = new Set(findInCode([file], isReference).map(({ text }) => text));
    const decorators = findAll(file, ts.isDecorator).map(decoratorName);
    const keepsTypeNames = emitDecoratorMetadata === true && decorators.length > 0;
    const isKept = (name: ts.Identifier): boolean => {
      const isValue = ((this.program.symbolAt(name)?.flags ?? ts.SymbolFlags.Value) & ts.SymbolFlags.Value) !== 0;
      return isValue && (used.has(name.text) || keepsTypeNames || decorators.includes(name.text));
    };
    const specifiers = file.statements.flatMap((statement) => {
      if (ts.isExportDeclaration(statement)) return statement.isTypeOnly ? [] : (statement.moduleSpecifier ?? []);
      if (!ts.isImportDeclaration(statement)) return [];
      const clause = statement.importClause;
      if (clause?.phaseModifier === ts.SyntaxKind.TypeKeyword) return [];
      return !clause || verbatimModuleSyntax || boundNames(clause).some(isKept) ? statement.moduleSpecifier : [];
    });
    const required = findInCode([file], ts.isCallExpression).flatMap((call) =>
      call.expression.getText() === 'require' ? (call.arguments[0] ?? []) : [],
    );
    return [...specifiers, ...required]
      .filter(ts.isStringLiteral)
      .map((literal) => ({ specifier: literal.text, target: this.moduleAt(literal) }));
  }

  /** The package or builtin that a name comes from, and whether it does I/O. Nothing for any other name. */
  packageOf(name: ts.Identifier): { specifier: string; packageIo: PackageIo } | undefined {
    const imported = importOf(this.program, name);
    const declarations = this.program.symbolAt(name)?.declarations ?? [];
    if (!imported || declarations.some((node) => this.isElsewhereInProject(node, name))) return undefined;
    const exportName =
      imported.name === '*' || imported.name === 'default' ? (chainFrom(name).names[0] ?? '') : imported.name;
    // A project file may pass on what it has from a package.
    const specifier =
      declarations.map(packageOf).find(() => /^[.@~#]\.?\//.test(imported.specifier)) ?? imported.specifier;
    if (/\.(json|css|svg|png)$/.test(specifier) || this.mocked.get(specifier.replace(/^node:/, '')))
      return { specifier, packageIo: 'pure' };
    return { specifier, packageIo: ioOfImport(specifier, exportName, name.getSourceFile().fileName) };
  }

  private isElsewhereInProject(declaration: ts.Node, name: ts.Node): boolean {
    return this.program.isReadable(declaration) && declaration.getSourceFile() !== name.getSourceFile();
  }

  private moduleAt(specifier: ts.StringLiteral): ts.SourceFile | undefined {
    const file = this.program.checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
    return file && this.program.isReadable(file) ? file : undefined;
  }

  private search(roots: readonly ts.Node[], seen: Set<ts.Node>): string | undefined {
    let reason: string | undefined;
    for (const root of roots.filter((node) => !seen.has(node))) {
      seen.add(root);
      visitCode(root, (node) => {
        reason ??= this.judge(node, seen);
        return reason ? 'skip' : undefined;
      });
    }
    return reason;
  }

  private judge(node: ts.Node, seen: Set<ts.Node>): string | undefined {
    if (ts.isCallExpression(node) && /^(import|require)$/.test(node.expression.getText()))
      return this.judgeLoading(node, seen);
    const isProperty = ts.isMemberName(node) && ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
    if (!isProperty && !isReference(node)) return undefined;

    if (!isProperty && ts.isIdentifier(node)) {
      const fromPackage = this.packageOf(node);
      if (fromPackage) return fromPackage.packageIo === 'pure' ? undefined : `uses ${fromPackage.specifier}`;
    }
    const declarations = this.program.symbolAt(node)?.declarations ?? [];
    const readable = declarations.filter((declaration) => this.program.isReadable(declaration));
    if (!isProperty && readable.length === 0) {
      const global = ioGlobalAt(node);
      return global && `uses ${global}`;
    }
    return this.search(
      readable.flatMap((declaration) => (this.isMockedFor(node, declaration) ? [] : codeRunBy(declaration, node))),
      seen,
    );
  }

  /** An import of a project file that is mocked whole gives the mock, and none of the file's code. */
  private isMockedFor(use: ts.Node, declaration: ts.Node): boolean {
    const isImported = declaration.getSourceFile() !== use.getSourceFile();
    return isImported && this.mocked.get(this.program.pathOf(declaration) ?? '') === true;
  }

  private judgeLoading(call: ts.CallExpression, seen: Set<ts.Node>): string | undefined {
    const [specifier] = call.arguments;
    if (!specifier || !ts.isStringLiteral(specifier)) return 'loads a module that is chosen at run time';
    // At the top level it is an import, whose names are judged where they are used.
    if (ts.isVariableDeclaration(call.parent) && !ts.findAncestor(call, ts.isFunctionLike)) return undefined;
    const target = this.moduleAt(specifier);
    if (target) return this.search([target], seen);
    return ioOfImport(specifier.text, '', call.getSourceFile().fileName) === 'pure'
      ? undefined
      : `uses ${specifier.text}`;
  }
}

/** The global that does I/O, if `name` begins a chain that names one. */
export function ioGlobalAt(name: ts.MemberName): string | undefined {
  const chain = [name.text, ...chainFrom(name).names].join('.').replace(/^(globalThis|global|window|self)\./, '');
  return IO_GLOBAL.exec(chain)?.[1];
}

/** The code that may run because `use` names `declaration`. */
function codeRunBy(declaration: ts.Declaration, use: ts.Node): ts.Node[] {
  if (ts.isSourceFile(declaration)) return chainFrom(use).names.length > 0 ? [] : [declaration];
  if (ts.isClassLike(declaration)) {
    const isTested =
      ts.isBinaryExpression(use.parent) && use.parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
    // A static member is followed by its own name.
    return isTested || chainFrom(use).names.length > 0 ? [] : [declaration];
  }
  if (ts.isBindingElement(declaration)) return [ts.walkUpBindingElementsAndPatterns(declaration)];
  if (ts.isPropertyDeclaration(declaration) && !declaration.initializer)
    return valuesAssignedTo(`this.${declaration.name.getText()}`, declaration.parent);
  if (isModuleVariable(declaration))
    return [declaration, ...valuesAssignedTo(declaration.name.getText(), declaration.getSourceFile())];
  if (ts.isPropertyAccessExpression(declaration)) return [declaration.parent];
  return [declaration];
}

/** A module's `let`, such as a connection that is opened later. */
function isModuleVariable(node: ts.Node): node is ts.VariableDeclaration {
  if (!ts.isVariableDeclaration(node) || ts.findAncestor(node, ts.isFunctionLike)) return false;
  return (ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const) === 0;
}

function valuesAssignedTo(target: string, scope: ts.Node): ts.Node[] {
  const assigns = ({ kind }: ts.Node): boolean =>
    kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
  return findInCode([scope], ts.isBinaryExpression)
    .filter(({ left, operatorToken }) => assigns(operatorToken) && left.getText() === target)
    .map(({ right }) => right);
}

/** The calls that a file makes while it is evaluated. Merely naming a function or a class there runs nothing. */
function topLevelUses(file: ts.SourceFile): ts.Node[] {
  const calls: ts.Node[] = [];
  visitCode(file, (node) => {
    const isInstanceField = ts.isPropertyDeclaration(node) && !hasModifier(node, ts.ModifierFlags.Static);
    if (ts.isFunctionLike(node) || isInstanceField) return 'skip';
    const call = ts.isSourceFile(node) ? undefined : callOf(node);
    if (!call) return;
    // A function that is handed to a call may be run by it.
    const handed = ts.isTaggedTemplateExpression(call) ? [] : (call.arguments ?? []).filter(ts.isFunctionLike);
    calls.push(/^(import|require)$/.test(node.getText()) ? call : node, ...handed);
  });
  return calls;
}

function boundNames({ name, namedBindings }: ts.ImportClause): ts.Identifier[] {
  const named = !namedBindings ? [] : ts.isNamespaceImport(namedBindings) ? [namedBindings] : namedBindings.elements;
  return [...(name ? [name] : []), ...named.map((binding) => binding.name)];
}

function packageOf(declaration: ts.Node): string | undefined {
  const [, inside] =
    /.*\/node_modules\/(?:@types\/(?:node\/)?)?(.*?)(?:\.d\.ts)?$/.exec(declaration.getSourceFile().fileName) ?? [];
  return inside && packageNameIn(inside);
}
