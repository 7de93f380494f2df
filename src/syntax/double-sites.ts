import type { CallExpression, File, Node } from '@babel/types';
import { digest } from '../domain/collections.js';
import { nameDouble, providerAliases, throughAlias, type DoubleName } from './double-names.js';
import {
  dottedName,
  importedNames,
  isMember,
  isTypeWrapper,
  keyName,
  lineOf,
  spanOf,
  t,
  unwrap,
  walk,
  type Span,
} from './tree.js';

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
  node: Node;
}

const MOCK_FUNCTION = /^((vi|vitest|jest)\.fn|sinon\.(stub|fake|spy))$/;
const SPY = /^((vi|vitest|jest)\.spyOn|sinon\.(stub|spy))$/;
const MOCK_OBJECT = /^(vi\.mockObject|jest\.createMockFromModule|sinon\.createStubInstance)$/;
export const MODULE_MOCK = /^(vi|vitest|jest)\.(mock|doMock|unstable_mockModule)$/;
const MOCK_LIBRARY = /mock-extended|^@golevelup\/ts-|^ts-auto-mock|^ts-jest-mocker|^jest-create-mock-instance/;
const LIBRARY_MAKER = /^(mock(Deep|Fn)?|create\w*Mock\w*|stub|default)$/i;

export function findDoubleSites(file: string, ast: File): DoubleSite[] {
  const libraryMakers = [...importedNames(ast)]
    .filter(([, { specifier, name }]) => MOCK_LIBRARY.test(specifier) && LIBRARY_MAKER.test(name))
    .map(([local]) => local);
  const aliases = providerAliases(ast);
  const sites: DoubleSite[] = [];
  walk(ast.program, (node, parents) => {
    const kind = kindOf(node, libraryMakers);
    if (!kind) return;
    const specifier = [node, ...parents].map(mockedSpecifier).find((found) => found !== undefined);
    const site: DoubleSite = {
      id: digest(`${file}:${kind}:${node.start}`, 10),
      file,
      line: lineOf(node),
      ...spanOf(node),
      ...nameDouble(node, parents),
      kind,
      specifier,
      replaces: assignedMember(node, parents),
      node,
    };
    if (kind === 'module') site.hasFactory = t.isFunction((node as CallExpression).arguments[1]);
    if (kind === 'spy') Object.assign(site, describeSpy(node as CallExpression, parents));
    sites.push(throughAlias(site, aliases));
  });
  return sites;
}

/** The path in `vi.mock('path')` or `vi.mock(import('path'))`. */
export function mockedSpecifier(node: Node): string | undefined {
  if (node.type !== 'CallExpression' || !MODULE_MOCK.test(dottedName(node.callee) ?? '')) return undefined;
  const [first] = node.arguments;
  const path = first?.type === 'CallExpression' && first.callee.type === 'Import' ? first.arguments[0] : first;
  if (path?.type === 'TemplateLiteral' && path.expressions.length === 0) return path.quasis[0]?.value.cooked;
  return path?.type === 'StringLiteral' ? path.value : undefined;
}

function kindOf(node: Node, libraryMakers: string[]): DoubleSite['kind'] | undefined {
  if (t.isFunction(node))
    return 'kind' in node && (node.kind === 'get' || node.kind === 'set') ? undefined : 'function';
  if (node.type !== 'CallExpression') return undefined;
  const callee = dottedName(node.callee) ?? '';
  if (SPY.test(callee) && node.arguments.length >= 2) return 'spy';
  if (MOCK_FUNCTION.test(callee)) return 'mock';
  if (MOCK_OBJECT.test(callee) || libraryMakers.includes(callee)) return 'library';
  return mockedSpecifier(node) === undefined ? undefined : 'module';
}

function describeSpy(call: CallExpression, parents: readonly Node[]): Partial<DoubleSite> {
  const [object, member] = call.arguments as [Node, Node];
  const key = member.type === 'StringLiteral' ? member.value : undefined;
  const [parent] = parents;
  const chained = parent && isMember(parent) ? keyName(parent.property, parent.computed) : undefined;
  const isStubbed =
    /^mock(Return|Resolved|Rejected|Impl|Throw)/.test(chained ?? '') || dottedName(call.callee) === 'sinon.stub';
  if (key === undefined) return { isStubbed };
  const holder = dottedName(object);
  const name = holder === undefined ? key : `${holder}.${key}`;
  return { isStubbed, name, isExpression: holder !== undefined, replaces: { object: spanOf(object), key } };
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
