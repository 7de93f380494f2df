import path from 'node:path';
import type { CallExpression, Node, ObjectExpression } from '@babel/types';
import { groupBy } from '../../domain/collections.js';
import type { DoubleSite } from '../../syntax/double-sites.js';
import { findAll } from '../../syntax/tree.js';
import { t } from '../../syntax/babel-types.js';
import type { Codebase, TestCode } from '../codebase.js';
import { readMockCall } from '../../syntax/dialects/dialects.js';
import { Scopes } from '../../syntax/scopes.js';
import { mayDelegate } from './answers.js';
import { membersOf, originOf, returnsOf, type Origin } from './origins.js';

export interface ModuleMock {
  site: DoubleSite;
  specifier: string;
  /** The project's file that it replaces, where only one can be meant. */
  file?: string;
  /** The object that its factory returns. */
  exports?: ObjectExpression;
  /** Whether the runner empties every export: no factory, no `__mocks__` file and no `spy: true`. */
  isAutomock: boolean;
}

/** A call that gives a mock a value to answer with, or a function to run: `.mockReturnValue(…)`. */
export interface Stubbing {
  call: CallExpression;
  receiver: Node;
  /** The double that it is called on, where this file makes it. */
  site?: DoubleSite;
}

/** One file of test code, with its doubles connected to the names that hold them and the answers that they are given. */
export class FileDoubles {
  readonly scopes: Scopes;
  readonly calls: CallExpression[];
  readonly modules: ModuleMock[];
  readonly stubbings: Stubbing[];
  private readonly sites: Map<Node, DoubleSite>;
  private readonly stubbingsBySite: Map<DoubleSite | undefined, Stubbing[]>;

  constructor(
    readonly code: TestCode,
    readonly codebase: Codebase,
  ) {
    this.scopes = new Scopes(code.ast);
    this.calls = findAll(code.ast.program, t.isCallExpression);
    this.sites = new Map(code.sites.map((site) => [site.node, site]));
    this.modules = code.sites.filter(({ kind }) => kind === 'module').map((site) => this.describeModule(site));
    this.stubbings = this.calls.flatMap((call) => {
      const meaning = readMockCall(call);
      if (meaning?.is !== 'answer' || meaning.how === 'self') return [];
      return { call, receiver: meaning.on, site: this.siteOf(meaning.on) };
    });
    this.stubbingsBySite = groupBy(this.stubbings, ({ site }) => site);
  }

  originOf(node: Node): Origin {
    return originOf(this.scopes, node);
  }

  /** The double or function that an expression stands for, also by way of a module's factory. */
  siteOf(expression: Node): DoubleSite | undefined {
    const origin = this.originOf(expression);
    const exports = this.moduleOf(origin)?.exports;
    return exports ? this.siteAt(exports, origin.path) : this.siteAt(origin.node, origin.path);
  }

  /** The double or function that lies at `keys` in a value. */
  siteAt(value: Node, keys: string[]): DoubleSite | undefined {
    const { node, path: unresolved } = this.originOf(value);
    if (unresolved.length > 0) return undefined;
    if (keys.length === 0) return this.sites.get(node);
    const member = t.isObjectExpression(node) ? membersOf(node).findLast(({ key }) => key === keys[0]) : undefined;
    return member && this.siteAt(member.value, keys.slice(1));
  }

  objectOf(expression: Node): ObjectExpression | undefined {
    const { node, path: unresolved } = this.originOf(expression);
    return unresolved.length === 0 && t.isObjectExpression(node) ? node : undefined;
  }

  /** The calls that give a double its answers, starting with its own `vi.fn(…)`. */
  setUpsOf(site: DoubleSite): CallExpression[] {
    const own = site.kind === 'mock' && t.isCallExpression(site.node) && site.node.arguments.length > 0;
    return [
      ...(own ? [site.node as CallExpression] : []),
      ...(this.stubbingsBySite.get(site) ?? []).map((s) => s.call),
    ];
  }

  /** Whether calling the double runs nothing but its canned answers. */
  isCanned(site: DoubleSite): boolean {
    if (site.kind === 'function') return findAll(site.node, t.isCallExpression).length === 0;
    return site.kind === 'mock' && !this.setUpsOf(site).some(mayDelegate);
  }

  /** The mock of the module that a value is imported from. Nothing when the file mocks it in several ways. */
  moduleOf({ specifier }: Origin): ModuleMock | undefined {
    if (specifier === undefined) return undefined;
    const file = this.fileOf(specifier);
    const matching = this.modules.filter((mock) => mock.specifier === specifier || (file && mock.file === file));
    return matching.length === 1 ? matching[0] : undefined;
  }

  fileOf(specifier: string): string | undefined {
    const files = new Set(this.codebase.graph.resolve(specifier, this.code.file));
    const [file] = files;
    return files.size === 1 && !file?.includes('__mocks__/') ? file : undefined;
  }

  private describeModule(site: DoubleSite): ModuleMock {
    const specifier = site.specifier ?? '';
    const file = this.fileOf(specifier);
    const [, second] = (site.node as CallExpression).arguments;
    const factory = second && this.originOf(second).node;
    const [result, ...others] = t.isFunction(factory) ? returnsOf(factory) : [];
    const manual = file && `./__mocks__/${path.posix.basename(file)}`;
    const hasManualMock = file && manual && this.codebase.graph.resolve(manual, file) !== undefined;
    const exports = result && others.length === 0 ? this.objectOf(result) : undefined;
    return { site, specifier, file, exports, isAutomock: !second && !hasManualMock };
  }
}

/** Whether the mock holds for the whole file. */
export function isHoisted({ site }: ModuleMock): boolean {
  const meaning = readMockCall(site.node);
  return meaning?.is === 'module-mock' && meaning.isHoisted;
}
