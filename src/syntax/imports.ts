import { DIALECTS } from './dialects/dialects.js';
import { guessImports, splitComponent } from './outline/components.js';
import type { ModuleUse, Outline } from './outline/outline.js';
import { parseModule, parseWithBabel } from './outline/parse.js';
import { mayUseLoader } from './outline/loader-calls.js';
import { MAKES_MOCK, mayCall, NAMES_MODULE } from './outline/mock-calls.js';
import { readRecord } from './outline/read-record.js';
import { readTree } from './outline/read-tree.js';

export type { ModuleUse, Outline } from './outline/outline.js';

/** Words without which the parser's list of import and export statements tells all, and no tree is needed. */
const NEEDS_TREE = /[rR]equire\b|\bimport\s*[(/]|\bimport\.meta\.glob|\bdeclare\s+module|\bexport\s*\{\s*\}/;
const TEST_MODULES = [...DIALECTS.flatMap((dialect) => dialect.modules), 'node:test'];

/** What a text imports, requires or mocks. */
export function specifiersIn(text: string, file?: string): string[] {
  return readOutline(text, file).imports.map(({ specifier }) => specifier);
}

/** How a file is tied to other modules. The name of the file tells its language. */
export function readOutline(text: string, file = 'unnamed.ts'): Outline {
  const component = splitComponent(text, file);
  const parts = component
    ? [...component.scripts.map((script) => readScript(script, 'script.ts')), guessImports(component.markup)]
    : [readScript(text, file)];
  const imports = parts.flatMap((part) => part.imports ?? []);
  return {
    imports,
    declaredModules: parts.flatMap((part) => part.declaredModules ?? []),
    hasComputedImport: parts.some((part) => part.hasComputedImport),
    hasModuleSyntax: parts.some((part) => part.hasModuleSyntax),
    usesTestApi: parts.some((part) => part.usesTestApi) || imports.some(takesTestApi),
  };
}

/** Whether a text is test code by what it uses. Most texts are ruled out without parsing them. */
export function usesTestApi(text: string, file: string): boolean {
  const mayUse = TEST_MODULES.some((name) => text.includes(name)) || mayCall(MAKES_MOCK, text);
  return mayUse && readOutline(text, file).usesTestApi;
}

function readScript(text: string, file: string): Partial<Outline> {
  const usesLoader = mayUseLoader(text);
  const parsed = parseModule(text, file);
  if (parsed) {
    const listed = readRecord(parsed.module);
    const needsTree =
      usesLoader ||
      NEEDS_TREE.test(text) ||
      mayCall(NAMES_MODULE, text) ||
      (!listed.imports.some(takesTestApi) && mayCall(MAKES_MOCK, text));
    return {
      ...(needsTree ? readTree(parsed.program, usesLoader) : listed),
      hasModuleSyntax: parsed.module.hasModuleSyntax,
    };
  }
  const program = parseWithBabel(text, file);
  if (program) return { ...readTree(program, usesLoader), hasModuleSyntax: program.sourceType === 'module' };
  return { ...guessImports(text), hasComputedImport: true };
}

function takesTestApi({ specifier, kind, names }: ModuleUse): boolean {
  return TEST_MODULES.includes(specifier) && (kind === 'require' || names.length > 0);
}
