import type { Node, Program } from 'oxc-parser';
import { LOADER_NAME, LOADER_PACKAGES } from '../dialects/dialects.js';
import { visitNodes } from './parse.js';

/**
 * The paths that a file hands to proxyquire, esmock and their like. `isHandedOn` tells that it takes a loader and
 * calls it with none, so that other files may load anything through it.
 */
export function readLoaderCalls(program: Program): { paths: Node[]; isHandedOn: boolean } {
  const names = new Set<string>();
  const paths: Node[] = [];
  let takesLoader = false;

  const isLoader = (node: Node): boolean => {
    if (node.type === 'Identifier') return names.has(node.name) || LOADER_NAME.test(node.name);
    if (node.type === 'MemberExpression') return isLoader(node.object) || isLoader(node.property);
    if (node.type === 'AwaitExpression') return isLoader(node.argument);
    if (node.type === 'ImportExpression') return namesLoader(node.source);
    if (node.type === 'TSAsExpression' || node.type === 'TSNonNullExpression') return isLoader(node.expression);
    if (node.type === 'TSExternalModuleReference') return namesLoader(node.expression);
    if (node.type !== 'CallExpression') return false;
    // `proxyquire.noCallThru()` is a loader again, and what a call with a path gives is not.
    return node.arguments[0] ? namesLoader(node.arguments[0]) : isLoader(node.callee);
  };
  const bind = (target: Node): void => {
    takesLoader = true;
    visitNodes(target, (node) => void (node.type === 'Identifier' && names.add(node.name)));
  };

  visitNodes(program, (node) => {
    if (node.type === 'ImportDeclaration' && namesLoader(node.source))
      node.specifiers.forEach(({ local }) => bind(local));
    if (node.type === 'TSImportEqualsDeclaration' && isLoader(node.moduleReference)) bind(node.id);
    if (node.type === 'VariableDeclarator' && node.init && isLoader(node.init)) bind(node.id);
    if (node.type === 'AssignmentExpression' && isLoader(node.right))
      bind(node.left.type === 'MemberExpression' ? node.left.property : node.left);
  });
  visitNodes(program, (node) => {
    if (node.type === 'CallExpression' && node.arguments[0] && isLoader(node.callee)) paths.push(node.arguments[0]);
  });
  return { paths, isHandedOn: takesLoader && paths.length === 0 };
}

/** Rules a text out before its tree is built. */
export function mayUseLoader(text: string): boolean {
  return /proxyquire|esmock|\brewire|import-fresh/i.test(text);
}

function namesLoader(node: Node): boolean {
  return node.type === 'Literal' && typeof node.value === 'string' && LOADER_PACKAGES.includes(node.value);
}
