import type { File, Node } from '@babel/types';
import { dottedName, isCall, isMember, keyName, lastName, unwrap, walk } from '../../syntax/tree.js';
import { t } from '../../syntax/babel-types.js';

/** What one walk over a production file tells. It decides which questions are worth loading the types for. */
export interface SourceSummary {
  /** The names that its own `export` statements give. It may export more. */
  exports: string[];
  /** The names that it gives to a function or a class, or to a variable that could hold one. */
  definitions: Set<string>;
  classMembers: Set<string>;
  /** The functions that it calls or declares, each with whether it ever does so with an argument. */
  takesArguments: Map<string, boolean>;
  /** Whether it shows I/O, the clock, randomness or the environment at a glance. */
  isPlainlyImpure: boolean;
}

const IO_MODULE = /^(node:)?(fs|net|https?|child_process)(\/promises)?$/;

export function summarize({ program }: File): SourceSummary {
  const summary: SourceSummary = {
    exports: program.body.flatMap(exportedNames),
    definitions: new Set(),
    classMembers: new Set(),
    takesArguments: new Map(),
    isPlainlyImpure: false,
  };
  walk(program, (node, [parent]) => {
    const defined = definedName(node);
    if (defined) summary.definitions.add(defined);
    const member = t.isClassBody(parent) && ownName(node);
    if (member) summary.classMembers.add(member);
    const list = argumentList(node);
    const name = list && ('callee' in node ? lastName(node.callee) : ownName(node));
    if (name) summary.takesArguments.set(name, list.length > 0 || summary.takesArguments.get(name) === true);
    summary.isPlainlyImpure ||= name === 'fetch' || isImpure(node);
  });
  return summary;
}

function exportedNames(statement: Node): string[] {
  if (!t.isExportNamedDeclaration(statement)) return [];
  const { declaration, specifiers } = statement;
  return [
    ...Object.keys(declaration ? t.getOuterBindingIdentifiers(declaration) : {}),
    ...specifiers.map(({ exported }) => (t.isIdentifier(exported) ? exported.name : exported.value)),
  ];
}

function definedName(node: Node): string | undefined {
  if (t.isFunction(node) || t.isClass(node)) return ownName(node);
  if (t.isObjectProperty(node)) return t.isFunction(unwrap(node.value)) ? ownName(node) : undefined;
  if (t.isProperty(node)) return node.value ? ownName(node) : undefined;
  if (t.isVariableDeclarator(node)) return node.init ? ownName(node) : undefined;
  const isAssignment = t.isAssignmentExpression(node) || t.isAssignmentPattern(node);
  return isAssignment && (t.isIdentifier(node.left) || t.isFunction(node.right)) ? lastName(node.left) : undefined;
}

function ownName(node: Node): string | undefined {
  if ('key' in node) return keyName(node.key, 'computed' in node && node.computed);
  return 'id' in node && t.isIdentifier(node.id) ? node.id.name : undefined;
}

/** The arguments of a call, or the parameters of a function or signature. */
function argumentList(node: Node): Node[] | undefined {
  if (isCall(node) || t.isNewExpression(node)) return node.arguments;
  if (t.isFunction(node) || t.isTSDeclareMethod(node) || t.isTSDeclareFunction(node)) return node.params;
  return t.isTSMethodSignature(node) ? node.parameters : undefined;
}

function isImpure(node: Node): boolean {
  if (t.isStringLiteral(node)) return IO_MODULE.test(node.value);
  if (isCall(node)) return ['Date.now', 'Math.random'].includes(dottedName(node.callee) ?? '');
  return isMember(node) && lastName(node) === 'env' && lastName(node.object) === 'process';
}
