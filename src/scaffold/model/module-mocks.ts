import { ts } from '@ts-morph/common';
import { callOf, chainFrom, importOf, isErrorClass, outer, type Call } from '../../types/nodes.js';
import { isRunOnImport, promisifyingOf } from './mock-reasons.js';
import type { Origin } from './names.js';
import type { Shapes } from './shapes.js';
import { standInsFor, type Member } from './stand-ins.js';

export interface ModuleMock extends Pick<Origin, 'from' | 'isPackage'> {
  why: string;
  /** What stands in its place, by the dotted path from the module. */
  members: Map<string, Member>;
  /** Whether its other exports are needed, and safe to load. */
  keepsOthers: boolean;
}

/** One place where code uses an import. */
export interface Use {
  name: ts.Identifier;
  origin: Origin;
  /** The dotted path from the module to what is used. */
  path: string;
}

/** The mocked modules of one test file, and what stands in for each use of them. */
export class ModuleMocks {
  readonly modules = new Map<string, ModuleMock>();
  /** Where the subject calls each faked function, by the expression for it in the test file. */
  readonly calls = new Map<string, Call[]>();
  /** The statements by which the test file gets hold of what the subject's module made on import. */
  readonly handles: string[] = [];

  constructor(private readonly shapes: Shapes) {}

  mock({ from, isPackage }: Pick<Origin, 'from' | 'isPackage'>, why: string): ModuleMock {
    const mock = this.modules.get(from) ?? { from, isPackage, why, members: new Map(), keepsOthers: false };
    this.modules.set(from, mock);
    return mock;
  }

  noteCalls(expression: string, calls: Call[]): void {
    if (calls.length > 0) this.calls.set(expression, [...new Set([...(this.calls.get(expression) ?? []), ...calls])]);
  }

  /** With `isRun`, the tests run this use, and so arrange the answers of the functions in it. */
  standIn({ members }: ModuleMock, use: Use, isRun: boolean): void {
    const { program, names } = this.shapes;
    const { whole, names: chain } = chainFrom(use.name);
    const expression = (more: string[]): string =>
      [names.forImport(use.origin, use.name.text), ...chain, ...more].join('.');
    const call = callOf(whole);
    if (ts.isDecorator((call ?? whole).parent)) {
      members.set(use.path, { kind: 'value', code: call ? '() => () => undefined' : '() => undefined' });
      return;
    }
    const promisifying = promisifyingOf(program, whole);
    if (promisifying) {
      members.set(use.path, {
        kind: 'function',
        gives: this.promisified(promisifying, isRun ? expression([]) : undefined),
      });
      return;
    }
    const [value, rest] = this.valueIn(use.name);
    if (call && rest === 0 && !isErrorClass(program, use.name)) {
      const known = members.get(use.path);
      if (known?.gives ?? (known && !isRun)) return;
      members.set(use.path, { kind: 'function' });
      if (!isRunOnImport(call)) return isRun ? this.noteCalls(expression([]), [call]) : undefined;
      const gives = this.madeOnImport(call, isRun ? expression([]) : undefined);
      if (gives) members.set(use.path, { kind: 'function', gives });
      return;
    }
    const symbol = program.symbolAt(value);
    const base = use.path.split('.').slice(0, rest === 0 ? undefined : -rest);
    const type = program.checker.getTypeAtLocation(value);
    for (const { path, member, calls } of standInsFor(this.shapes, type, base.at(-1) ?? '', symbol)) {
      const dotted = [...base, ...path].filter(Boolean).join('.');
      if (!members.has(dotted)) members.set(dotted, member);
      if (isRun && calls.length > 0) this.noteCalls(expression(path), calls);
    }
  }

  /** Where the chain reaches plain data, as `config.host.trim` does at `host`, and how many names follow. */
  private valueIn(name: ts.Identifier): [value: ts.Node, rest: number] {
    const { checker } = this.shapes.program;
    const { whole } = chainFrom(name);
    for (let node: ts.Node = name; node !== whole; node = node.parent) {
      const type = checker.getTypeAtLocation(node).getNonNullableType();
      const isPrimitive = (type.isUnion() ? type.types : [type]).every(
        ({ flags }) => flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike),
      );
      if (isPrimitive || (checker.isArrayLikeType(type) && !(type.flags & ts.TypeFlags.Any)))
        return [node, chainFrom(node).names.length];
    }
    return [whole, 0];
  }

  private promisified({ parent }: ts.CallExpression, original: string | undefined): Member['gives'] {
    const { program, names, usage } = this.shapes;
    const own = (parent as ts.VariableDeclaration).name;
    const name = names.claim(own.getText());
    if (original !== undefined) {
      const promisify = names.forImport({ from: 'node:util', isPackage: true, name: 'promisify' });
      this.handles.push(`const ${name} = ${promisify}(${original});`);
      this.noteCalls(name, usage.callsOf(own.getText(), program.symbolAt(own)));
    }
    return { name, to: 'promisify', members: new Map([['', { kind: 'function' }]]) };
  }

  /** `const client = connect()` runs before any test can arrange an answer, so the mock itself must hold one. */
  private madeOnImport(call: Call, maker: string | undefined): Member['gives'] {
    const { program, names } = this.shapes;
    const { parent } = outer(call);
    if (ts.isExpressionStatement(parent)) return undefined;
    const declared = ts.getNameOfDeclaration(parent as ts.Declaration);
    const own = declared && ts.isIdentifier(declared) ? declared : undefined;
    const type = program.checker.getTypeAtLocation(outer(call));
    const parts = standInsFor(this.shapes, type, own?.text ?? 'instance', own && program.symbolAt(own));
    const name = names.claim(own?.text ?? 'instance');
    const isNew = ts.isNewExpression(call);
    if (maker !== undefined && parts.some(({ calls }) => calls.length > 0)) {
      const needsNothing = program.checker
        .getResolvedSignature(call)
        ?.declaration?.parameters.every((node) => ts.isParameter(node) && program.checker.isOptionalParameter(node));
      const bare = isNew ? `new () => InstanceType<typeof ${maker}>` : `() => ReturnType<typeof ${maker}>`;
      const callee = needsNothing ? maker : `(${maker} as ${bare})`;
      const head = ts.isAwaitExpression(call.parent) ? 'await ' : '';
      this.handles.push(`const ${name} = ${head}${isNew ? 'new ' : ''}${callee}();`);
      for (const { path, calls } of parts) this.noteCalls([name, ...path].join('.'), calls);
    }
    return {
      name,
      to: isNew ? 'new' : 'call',
      members: new Map(parts.map(({ path, member }) => [path.join('.'), member])),
    };
  }
}

export function useOf({ program }: Shapes, name: ts.Identifier): Use | undefined {
  const imported = importOf(program, name);
  if (!imported) return undefined;
  const resolved = program.resolveModule(imported.specifier, program.pathOf(name) ?? '');
  const file = resolved === undefined ? undefined : program.sourceAt(resolved);
  const own = file && program.isReadable(file) ? program.pathOf(file) : undefined;
  const origin = { from: own ?? imported.specifier, isPackage: own === undefined, name: imported.name };
  return { name, origin, path: pathWithin(origin, chainFrom(name).names) };
}

export function pathWithin({ name }: Origin, chain: string[]): string {
  return [...(name === '*' ? [] : [name]), ...chain].join('.');
}
