import type { CallExpression, File, Node } from '@babel/types';
import { digest } from '../domain/collections.js';
import { nameDouble, providerAliases, throughAlias, type DoubleName } from './double-names.js';
import { dottedName, isMember, isTypeWrapper, keyName, lineOf, spanOf, unwrap, walk, type Span } from './tree.js';
import { t } from './babel-types.js';
import type { MockDialect } from './dialects/dialect.js';
import { dialectOfCall, readMockCall, stubbedSpecifier } from './dialects/dialects.js';

/** A place in test code that makes a double, or could. */
export interface DoubleSite extends Span, DoubleName {
  id: string;
  file: string;
  line: number;
  /**
   * `mock`: `vi.fn()`. `spy`: `vi.spyOn()`. `library`: an object whose members are all mocks.
   * `module`: `vi.mock()`. `function`: any function in test code, which is a double once production code calls it.
   */
  kind: 'mock' | 'spy' | 'library' | 'module' | 'function';
  /** The module that it mocks, or whose factory it stands in. */
  specifier?: string;
  /** Whether a `module` site has a factory. */
  hasFactory?: boolean;
  /** A spy that is given an answer where it is made. */
  isStubbed?: boolean;
  /** The member that it overwrites: the object's place in the text, and the key. */
  replaces?: { object: Span; key: string };
  /** The function or object that it is made around. */
  wraps?: Span;
  /** A mock that can be given no other answer once it is made. */
  isFixed?: boolean;
  /** A mock that checks its own calls. */
  isExpectation?: boolean;
  madeWith?: MockDialect;
  node: Node;
}

export function findDoubleSites(file: string, ast: File): DoubleSite[] {
  const aliases = providerAliases(ast);
  const sites: DoubleSite[] = [];
  walk(ast.program, (node, parents) => {
    const kind = kindOf(node, ast);
    if (!kind) return;
    const specifier =
      [node, ...parents].map(mockedSpecifier).find((found) => found !== undefined) ?? stubbedSpecifier(parents, ast);
    const site: DoubleSite = {
      id: digest(`${file}:${kind}:${node.start}`, 10),
      file,
      line: lineOf(node),
      ...spanOf(node),
      ...nameDouble(node, parents),
      kind,
      specifier,
      replaces: assignedMember(node, parents),
      ...describeMaker(node, ast),
      ...describeReplacement(node, parents, ast),
      node,
    };
    if (kind === 'module') site.hasFactory = t.isFunction((node as CallExpression).arguments[1]);
    if (kind === 'spy') Object.assign(site, describeSpy(node as CallExpression, parents, ast));
    sites.push(throughAlias(site, aliases));
  });
  return sites;
}

/** The path in `vi.mock('path')` or `vi.mock(import('path'))`. */
export function mockedSpecifier(node: Node): string | undefined {
  if (node.type !== 'CallExpression' || readMockCall(node)?.is !== 'module-mock') return undefined;
  const [first] = node.arguments;
  const path = first?.type === 'CallExpression' && first.callee.type === 'Import' ? first.arguments[0] : first;
  if (path?.type === 'TemplateLiteral' && path.expressions.length === 0) return path.quasis[0]?.value.cooked;
  return path?.type === 'StringLiteral' ? path.value : undefined;
}

function kindOf(node: Node, ast: File): DoubleSite['kind'] | undefined {
  if (t.isFunction(node))
    return 'kind' in node && (node.kind === 'get' || node.kind === 'set') ? undefined : 'function';
  if (node.type !== 'CallExpression') return undefined;
  const meaning = readMockCall(node, ast)?.is;
  if (meaning === 'mock' || meaning === 'library' || (meaning === 'spy' && node.arguments.length >= 2)) return meaning;
  return mockedSpecifier(node) === undefined ? undefined : 'module';
}

function describeMaker(node: Node, ast: File): Partial<DoubleSite> {
  const meaning = readMockCall(node, ast);
  if (!meaning) return {};
  const wrapped = 'wraps' in meaning && !t.isSpreadElement(meaning.wraps) ? meaning.wraps : undefined;
  // The object that is stubbed in place keeps its own name.
  const name = meaning.is === 'library' && wrapped ? dottedName(wrapped) : undefined;
  return {
    madeWith: dialectOfCall(node, ast),
    isFixed: 'isFixed' in meaning && meaning.isFixed,
    isExpectation: meaning.is === 'mock' && meaning.isExpectation,
    wraps: wrapped && spanOf(wrapped),
    ...(name !== undefined && { name, isExpression: true }),
  };
}

/** The double in `sinon.replace(object, 'key', double)`, with whatever answers are chained to it. */
function describeReplacement(node: Node, parents: readonly Node[], ast: File): Partial<DoubleSite> {
  const call = parents.find((parent) => parent.start !== node.start && !isTypeWrapper(parent));
  if (call?.type !== 'CallExpression' || readMockCall(call, ast)?.is !== 'replacement') return {};
  return spanOf(call.arguments[2] as Node).start <= spanOf(node).start ? describeMember(call) : {};
}

function describeSpy(call: CallExpression, parents: readonly Node[], ast: File): Partial<DoubleSite> {
  const [own, chained] = [readMockCall(call, ast), parents[1] && readMockCall(parents[1])];
  const isStubbed = (own?.is === 'spy' && own.isStubbed) || (chained?.is === 'answer' && chained.on === call);
  return { isStubbed, ...describeMember(call) };
}

/** The member that a call names by its first two arguments. */
function describeMember(call: CallExpression): Partial<DoubleSite> {
  const [object, member] = call.arguments as [Node, Node];
  if (member.type !== 'StringLiteral') return {};
  const [holder, key] = [dottedName(object), member.value];
  const name = holder === undefined ? key : `${holder}.${key}`;
  return { name, isExpression: holder !== undefined, replaces: { object: spanOf(object), key } };
}

/** The `a.b` of `a.b = vi.fn().mockReturnValue(…)` or `a.b = () => …`. */
function assignedMember(node: Node, parents: readonly Node[]): DoubleSite['replaces'] {
  const holder = parents.find((parent) => parent.start !== node.start && !isTypeWrapper(parent));
  if (holder?.type !== 'AssignmentExpression' || holder.operator !== '=') return undefined;
  const target = unwrap(holder.left);
  const key = isMember(target) ? keyName(target.property, target.computed) : undefined;
  if (!isMember(target) || key === undefined || key.startsWith('#') || target.object.type === 'Super') return undefined;
  const holderName = dottedName(target.object) ?? '';
  return /^(this|module|exports)(\.|$)/.test(holderName) ? undefined : { object: spanOf(target.object), key };
}
