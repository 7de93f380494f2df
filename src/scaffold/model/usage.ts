import { ts } from '@ts-morph/common';
import { groupBy } from '../../domain/collections.js';
import {
  calleeName,
  calleeOf,
  findInCode,
  isCall,
  keyOfBinding,
  oneLine,
  outer,
  type Call,
} from '../../types/nodes.js';
import type { Program } from '../../types/program.js';
import { isWithin } from '../../types/reach.js';

/** What some code does with the values that it is given. It tells which few members of a large type matter. */
export class Usage {
  readonly testedClasses: ts.Expression[];
  private readonly names = new Set<string>();
  private readonly texts: Set<string>;
  private readonly untypedNames = new Set<string>();
  private readonly declarations = new Set<ts.Node>();
  private readonly reads = new Map<ts.Node, ts.Node[]>();
  private readonly calls: Map<string | undefined, Call[]>;

  constructor(
    private readonly program: Program,
    readonly code: readonly ts.Node[],
  ) {
    const { checker } = program;
    const note = (name: string, symbol: ts.Symbol | undefined, read: ts.Node): void => {
      const [first] = symbol?.declarations ?? [];
      if (first) this.reads.set(first, [...(this.reads.get(first) ?? []), read]);
      this.names.add(name);
      if (!symbol?.declarations) this.untypedNames.add(name);
      for (const declaration of symbol?.declarations ?? []) this.declarations.add(declaration);
    };
    for (const access of findInCode(code, ts.isPropertyAccessExpression)) {
      note(access.name.text, checker.getSymbolAtLocation(access.name), access);
    }
    for (const access of findInCode(code, ts.isElementAccessExpression)) {
      const key = checker.getTypeAtLocation(access.argumentExpression);
      if (key.isStringLiteral())
        note(key.value, checker.getTypeAtLocation(access.expression).getProperty(key.value), access);
    }
    for (const element of findInCode(code, ts.isBindingElement).filter(({ parent }) =>
      ts.isObjectBindingPattern(parent),
    )) {
      const name = keyOfBinding(element);
      note(name, checker.getTypeAtLocation(element.parent).getProperty(name), element.name);
    }
    this.texts = new Set(findInCode(code, ts.isStringLiteralLike).map(({ text }) => text));
    this.calls = groupBy(findInCode(code, isCall), (call) => calleeName(call)?.text.replace(/^#/, ''));
    this.testedClasses = findInCode(code, ts.isBinaryExpression)
      .filter(({ operatorToken }) => operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword)
      .map(({ right }) => right);
  }

  /** A member of the project's own types counts as used by its name alone, and a package's only by its declaration. */
  uses(member: ts.Symbol): boolean {
    const { name, declarations = [] } = member;
    const isOwn = declarations.every((declaration) => this.program.pathOf(declaration) !== undefined);
    return isOwn
      ? this.names.has(name)
      : (this.untypedNames.has(name) && !(name in Array.prototype)) ||
          declarations.some((node) => this.declarations.has(node));
  }

  /** The expressions that read this property, or the property that this parameter declares. */
  readsOf({ declarations = [] }: ts.Symbol): ts.Node[] {
    return declarations.flatMap((declaration) => this.reads.get(declaration) ?? []);
  }

  /** Whether the code has it as a member's name or as a text. */
  mentions(name: string): boolean {
    return this.names.has(name) || this.texts.has(name);
  }

  /** The calls that may be of this function or method. */
  callsOf(name: string, symbol?: ts.Symbol): Call[] {
    const calls = this.calls.get(name) ?? [];
    const declarationsOf = (call: Call): ts.Declaration[] =>
      this.program.symbolAt(calleeName(call) as ts.Node)?.declarations ?? [];
    const exact = calls.filter((call) => declarationsOf(call).some((node) => symbol?.declarations?.includes(node)));
    const mayBeIt = (node: ts.Declaration): boolean =>
      this.program.pathOf(node) !== undefined && !(node as { body?: unknown }).body;
    return exact.length > 0 ? exact : calls.filter((call) => declarationsOf(call).every(mayBeIt));
  }

  /** The calls of anything of this type, for a function that the code keeps under another name. */
  callsOfType(type: ts.Type): Call[] {
    return [...this.calls.values()]
      .flat()
      .filter((call) => this.program.checker.getTypeAtLocation(calleeOf(call)).getNonNullableType() === type);
  }

  /** The calls of one of the code's own functions. */
  callersOf(helper: ts.SignatureDeclaration): Call[] {
    const name = ts.getNameOfDeclaration(helper)?.getText().replace(/^#/, '');
    const calls = name === undefined ? [] : (this.calls.get(name) ?? []);
    return calls.filter((call) => this.program.checker.getResolvedSignature(call)?.declaration === helper);
  }

  /** The other calls of a getter such as `getRequest()`, which all give the same object. */
  repeatsOf(call: Call): Call[] {
    const name = calleeName(call)?.text ?? '';
    const isGetter = /^get[A-Z]/.test(name) && ts.isCallExpression(call) && call.arguments.length === 0;
    return isGetter ? (this.calls.get(name) ?? []).filter((other) => oneLine(other) === oneLine(call)) : [];
  }

  includes(node: ts.Node): boolean {
    return this.code.some((root) => isWithin(node, root));
  }

  /** Whether a failure of the call would be caught, here or by a caller. */
  isGuarded(call: ts.Node, depth = 0): boolean {
    const { parent } = outer(call);
    if (ts.isPropertyAccessExpression(parent) && /^(catch|then|finally)$/.test(parent.name.text)) return true;
    if (ts.findAncestor(call, (node) => node.parent && ts.isTryStatement(node.parent) && node.parent.tryBlock === node))
      return true;
    const holder = ts.findAncestor(
      call,
      (node) => ts.isFunctionLike(node) && ts.getNameOfDeclaration(node) !== undefined,
    );
    const name = ts
      .getNameOfDeclaration(holder as ts.Declaration | undefined)
      ?.getText()
      .replace(/^#/, '');
    const callers = depth < 2 && name ? (this.calls.get(name) ?? []) : [];
    return callers.some((caller) => this.isGuarded(caller, depth + 1));
  }
}
