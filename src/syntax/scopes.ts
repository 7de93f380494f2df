import type { File, Identifier, Node } from '@babel/types';
import { contains, dottedName, keyName, spanOf, t, walk } from './tree.js';

/** What a variable is given: `value`, or the member of it that a pattern takes. */
export interface Source {
  value: Node;
  path: string[];
}

interface Variable {
  isAnnotated: boolean;
  sources: Source[];
}

const HOOK = /^before(Each|All)$/;

/** The variables of one file, and what each is given. */
export class Scopes {
  private readonly parents = new Map<Node, Node>();
  private readonly variables = new Map<Node, Map<string, Variable>>();

  constructor(ast: File) {
    const assignments: [target: Node, value: Node][] = [];
    walk(ast.program, (node, [parent]) => {
      if (parent) this.parents.set(node, parent);
      if (t.isFunction(node)) for (const parameter of node.params) this.declare(node, parameter);
      if (t.isCatchClause(node) && node.param) this.declare(node, node.param);
      if (t.isVariableDeclarator(node)) {
        this.declare(this.scopeAround(node), node.id);
        if (node.init) assignments.push([node.id, node.init]);
      } else if ((t.isFunctionDeclaration(node) || t.isClassDeclaration(node)) && node.id) {
        this.declare(this.scopeAround(node), node.id);
        assignments.push([node.id, node]);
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

  isAnnotated(name: Identifier): boolean {
    return this.variableOf(name)?.isAnnotated ?? false;
  }

  /** What the variable holds where `name` uses it. Nothing when that cannot be told. */
  sourceOf(name: Identifier): Source | undefined {
    const sources = this.variableOf(name)?.sources ?? [];
    if (sources.length <= 1) return sources[0];
    // One that starts empty or is set twice in one place changes over time.
    const inForce = sources.filter(({ value }) => this.isInForce(value, name));
    return inForce.length === 1 ? inForce[0] : undefined;
  }

  /** Whether `setUp` has run by the time of `use`: earlier in a function around it, or in a hook of its suite. */
  isInForce(setUp: Node, use: Node): boolean {
    const owner = this.ancestor(setUp, t.isFunction);
    if (!owner || contains(spanOf(owner), spanOf(use))) return spanOf(setUp).start < spanOf(use).start;
    const call = this.parents.get(owner);
    if (!t.isCallExpression(call) || !HOOK.test(dottedName(call.callee) ?? '')) return false;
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
      declared.set(name, { isAnnotated: Boolean(id.typeAnnotation), sources: [] });
    }
  }

  private assign(target: Node, { value, path }: Source): void {
    if (t.isIdentifier(target)) this.variableOf(target)?.sources.push({ value, path });
    for (const property of t.isObjectPattern(target) ? target.properties : []) {
      if (!t.isObjectProperty(property)) continue;
      const key = keyName(property.key, property.computed);
      if (key !== undefined) this.assign(property.value, { value, path: [...path, key] });
    }
  }

  private variableOf(name: Identifier): Variable | undefined {
    for (let scope = this.parents.get(name); scope; scope = this.parents.get(scope)) {
      const variable = this.variables.get(scope)?.get(name.name);
      if (variable) return variable;
    }
    return undefined;
  }
}
