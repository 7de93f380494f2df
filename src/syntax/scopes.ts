import type { File, Identifier, Node } from '@babel/types';
import { isBeforeHook } from './test-blocks.js';
import { isInType, isReference, type Reference } from './references.js';
import { contains, keyName, spanOf, walk } from './tree.js';
import { t } from './babel-types.js';

/** What a variable is given: `value`, or the member of it that a pattern takes. */
export interface Source {
  value: Node;
  path: string[];
}

interface Variable {
  declaredBy: Identifier;
  sources: Source[];
}

const analysed = new WeakMap<File, Scopes>();

/** The analysis of a tree that will not be changed, made once. */
export function scopesOf(ast: File): Scopes {
  const scopes = analysed.get(ast) ?? new Scopes(ast);
  analysed.set(ast, scopes);
  return scopes;
}

/** The variables of one file: where each is in scope, where it is used, and what it is given. */
export class Scopes {
  private readonly parents = new Map<Node, Node>();
  private readonly variables = new Map<Node, Map<string, Variable>>();
  private readonly types = new Map<Node, Set<string>>();

  constructor(private readonly ast: File) {
    const assignments: [target: Node, value: Node][] = [];
    walk(ast.program, (node, [parent, grandparent]) => {
      if (parent) this.parents.set(node, parent);
      if (t.isFunction(node))
        for (const parameter of node.params)
          this.declare(node, t.isTSParameterProperty(parameter) ? parameter.parameter : parameter);
      if (t.isCatchClause(node) && node.param) this.declare(node, node.param);
      if (t.isVariableDeclarator(node)) {
        const isVar = t.isVariableDeclaration(parent, { kind: 'var' });
        this.declare(isVar ? (this.ancestor(node, t.isFunction) ?? ast.program) : this.scopeAround(node), node.id);
        if (node.init) assignments.push([node.id, node.init]);
      } else if ((t.isFunctionDeclaration(node) || t.isClassDeclaration(node)) && node.id) {
        this.declare(this.scopeAround(node), node.id);
        assignments.push([node.id, node]);
      } else if ((t.isFunctionExpression(node) || t.isClassExpression(node)) && node.id) {
        this.declare(node, node.id);
      } else if (t.isTSEnumDeclaration(node)) {
        this.declare(this.scopeAround(node), node.id);
      } else if (t.isTSInterfaceDeclaration(node) || t.isTSTypeAliasDeclaration(node)) {
        this.declareType(this.scopeAround(node), node.id.name);
      } else if (t.isTSTypeParameter(node)) {
        const owner = t.isTSInferType(parent) ? this.ancestor(node, t.isTSConditionalType) : parent;
        this.declareType((t.isTSTypeParameterDeclaration(owner) ? grandparent : owner) ?? node, node.name);
      } else if (t.isImportDeclaration(parent) && 'local' in node && t.isIdentifier(node.local)) {
        this.declare(ast.program, node.local);
        assignments.push([node.local, node]);
      } else if (t.isAssignmentExpression(node)) {
        assignments.push([node.left, node.operator === '=' ? node.right : node]);
      }
    });
    for (const [target, value] of assignments) this.assign(target, { value, path: [] });
  }

  parentOf(node: Node): Node | undefined {
    return this.parents.get(node);
  }

  ancestor(node: Node, matches: (candidate: Node) => boolean): Node | undefined {
    const parent = this.parents.get(node);
    return !parent || matches(parent) ? parent : this.ancestor(parent, matches);
  }

  isDeclared(name: Identifier): boolean {
    return this.variableOf(name) !== undefined;
  }

  /** Whether the file declares a variable of that name for the code at `place`, or for the code in that block. */
  isInScope(name: string, place: Node): boolean {
    return this.lookUp(name, place) !== undefined;
  }

  /** Every use of the variable that `name` declares or uses, in the order of the text. */
  referencesTo(name: Identifier): Reference[] {
    const variable = this.variableOf(name);
    const references: Reference[] = [];
    walk(this.ast.program, (node, parents) => {
      if (!isReference(node, parents) || node.name !== name.name || node === variable?.declaredBy) return;
      if (this.variableOf(node) === variable) references.push(node);
    });
    return references;
  }

  /** The names that the file uses and does not declare, globals included, each with whether only types use it. */
  freeNames(): Map<string, { isType: boolean }> {
    const names = new Map<string, { isType: boolean }>();
    walk(this.ast.program, (node, parents) => {
      if (!isReference(node, parents) || this.variableOf(node)) return;
      const isType = isInType(parents);
      if (isType && parents.some((scope) => this.types.get(scope)?.has(node.name))) return;
      names.set(node.name, { isType: isType && names.get(node.name)?.isType !== false });
    });
    return names;
  }

  isAnnotated(name: Identifier): boolean {
    return Boolean(this.variableOf(name)?.declaredBy.typeAnnotation);
  }

  /** What the variable holds where `name` uses it. Nothing when that cannot be told. */
  sourceOf(name: Identifier): Source | undefined {
    const sources = this.variableOf(name)?.sources ?? [];
    if (sources.length <= 1) return sources[0];
    // With several assignments, the value is known only if exactly one of them has run.
    const inForce = sources.filter(({ value }) => this.isInForce(value, name));
    return inForce.length === 1 ? inForce[0] : undefined;
  }

  /** Whether `setUp` has run by the time of `use`: earlier in a function around it, or in a hook of its suite. */
  isInForce(setUp: Node, use: Node): boolean {
    const owner = this.ancestor(setUp, t.isFunction);
    if (!owner || contains(spanOf(owner), spanOf(use))) return spanOf(setUp).start < spanOf(use).start;
    const call = this.parents.get(owner);
    if (!call || !isBeforeHook(call)) return false;
    const suite = this.ancestor(call, t.isFunction);
    return !suite || contains(spanOf(suite), spanOf(use));
  }

  private scopeAround(node: Node): Node {
    return this.ancestor(node, (outer) => t.isBlock(outer) || t.isFor(outer) || t.isSwitchStatement(outer)) ?? node;
  }

  private declare(scope: Node, pattern: Node): void {
    const declared = this.variables.get(scope) ?? new Map<string, Variable>();
    this.variables.set(scope, declared);
    for (const [name, id] of Object.entries(t.getBindingIdentifiers(pattern))) {
      declared.set(name, { declaredBy: id, sources: [] });
    }
  }

  private declareType(scope: Node, name: string): void {
    this.types.set(scope, (this.types.get(scope) ?? new Set<string>()).add(name));
  }

  private assign(target: Node, { value, path }: Source): void {
    if (t.isIdentifier(target)) this.variableOf(target)?.sources.push({ value, path });
    for (const property of t.isObjectPattern(target) ? target.properties : []) {
      if (!t.isObjectProperty(property)) continue;
      const key = keyName(property.key, property.computed);
      if (key !== undefined) this.assign(property.value, { value, path: [...path, key] });
    }
  }

  private variableOf(name: Reference): Variable | undefined {
    return this.lookUp(name.name, name);
  }

  private lookUp(name: string, place: Node): Variable | undefined {
    for (let scope: Node | undefined = place; scope; scope = this.parents.get(scope)) {
      const variable = this.variables.get(scope)?.get(name);
      if (variable) return variable;
    }
    return undefined;
  }
}
