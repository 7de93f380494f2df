import type {
  CallExpression,
  ExportAllDeclaration,
  ExportNamedDeclaration,
  ImportDeclaration,
  Node,
  Program,
} from 'oxc-parser';
import { readLoaderCalls } from './loader-calls.js';
import { MAKES_MOCK, mockCallOf } from './mock-calls.js';
import type { ModuleUse, Outline } from './outline.js';
import { nameOf, visitNodes } from './parse.js';

type Statement = ImportDeclaration | ExportNamedDeclaration | ExportAllDeclaration;

/** Finds every way in which a tree names a module. */
export function readTree(program: Program, usesLoader: boolean): Omit<Outline, 'hasModuleSyntax'> {
  const imports: ModuleUse[] = [];
  const declaredModules: string[] = [];
  let hasComputedImport = false;
  let usesTestApi = false;

  const add = (kind: ModuleUse['kind'], path: Node | undefined, isTypeOnly = false, names: string[] = []): void => {
    const specifier = path && stringOf(path);
    if (specifier) imports.push({ specifier, kind, isTypeOnly, names });
    else if (path && kind !== 'module-mock' && kind !== 'module-unmock') hasComputedImport = true;
  };
  const readCall = (call: CallExpression): void => {
    const [first] = call.arguments;
    if (isRequire(call.callee)) return add('require', first);
    if (first && stringOf(first) && nameOf(call.callee).endsWith('.require')) return add('require', first);
    if (isGlobImport(call.callee)) hasComputedImport = true;
    const is = mockCallOf(call)?.is;
    if (is && MAKES_MOCK.includes(is)) usesTestApi = true;
    if (is === 'module-mock' || is === 'module-unmock' || is === 'module-load')
      add(is, first?.type === 'ImportExpression' ? first.source : first);
    // `jest.createMockFromModule('path')` loads the real module to copy its shape.
    if (is === 'library' && first && stringOf(first)) add('module-load', first);
  };

  visitNodes(program, (node) => {
    switch (node.type) {
      case 'ImportDeclaration':
      case 'ExportNamedDeclaration':
      case 'ExportAllDeclaration':
        return add('static', node.source ?? undefined, isTypeOnly(node), namesTakenBy(node));
      case 'ImportExpression':
        return add('dynamic', node.source);
      case 'TSImportType':
        return add('dynamic', node.source, true);
      case 'TSImportEqualsDeclaration':
        if (node.moduleReference.type === 'TSExternalModuleReference')
          add('require', node.moduleReference.expression, node.importKind === 'type');
        return;
      case 'TSModuleDeclaration':
        if (node.id.type === 'Literal') declaredModules.push(node.id.value);
        return;
      case 'CallExpression':
        return readCall(node);
    }
  });
  if (usesLoader) {
    const { paths, isHandedOn } = readLoaderCalls(program);
    for (const path of paths) add('module-load', path);
    hasComputedImport ||= isHandedOn;
  }
  return { imports, declaredModules, hasComputedImport, usesTestApi };
}

function stringOf(node: Node): string | undefined {
  if (node.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  if (node.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}

/** `require`, `module.require` or `createRequire(url)`. */
function isRequire(callee: Node): boolean {
  if (callee.type === 'TSAsExpression' || callee.type === 'TSNonNullExpression') return isRequire(callee.expression);
  if (callee.type === 'CallExpression') return nameOf(callee.callee) === 'createRequire';
  return ['require', 'module.require'].includes(nameOf(callee));
}

function isGlobImport(callee: Node): boolean {
  const name = nameOf(callee);
  return name.startsWith('import.meta.glob') || name === 'require.context';
}

function isTypeOnly(statement: Statement): boolean {
  const isMarked = ({ importKind, exportKind }: { type: string; importKind?: string; exportKind?: string }): boolean =>
    ['type', 'typeof'].includes(importKind ?? exportKind ?? '');
  const bindings = statement.type === 'ExportAllDeclaration' ? [] : statement.specifiers;
  return isMarked(statement) || (bindings.length > 0 && bindings.every(isMarked));
}

function namesTakenBy(statement: Statement): string[] {
  if (statement.type === 'ExportAllDeclaration') return ['*'];
  return statement.specifiers.map((binding) => {
    if (binding.type === 'ImportSpecifier') return stringOf(binding.imported) ?? nameOf(binding.imported);
    if (binding.type === 'ExportSpecifier') return stringOf(binding.local) ?? nameOf(binding.local);
    return binding.type === 'ImportDefaultSpecifier' ? 'default' : '*';
  });
}
