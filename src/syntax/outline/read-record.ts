import type { EcmaScriptModule, ExportImportName, ImportName } from 'oxc-parser';
import type { ModuleUse, Outline } from './outline.js';

/** Reads the parser's own list of import and export statements, which is quicker than a tree. */
export function readRecord({ staticImports, staticExports }: EcmaScriptModule): Pick<Outline, 'imports'> {
  const imports = staticImports.map(({ moduleRequest, entries }) => useOf(moduleRequest.value, entries));
  // The list gives `import { a } from 'x'; export { a }` as an export from 'x' too, at the place of the import.
  const importPlaces = new Set(staticImports.map(({ moduleRequest }) => moduleRequest.start));
  const reexports = staticExports.flatMap(({ entries }) => {
    const request = entries[0]?.moduleRequest;
    return request && !importPlaces.has(request.start) ? useOf(request.value, entries) : [];
  });
  return { imports: [...imports, ...reexports] };
}

function useOf(
  specifier: string,
  entries: { importName: ImportName | ExportImportName; isType: boolean }[],
): ModuleUse {
  return {
    specifier,
    kind: 'static',
    isTypeOnly: entries.length > 0 && entries.every(({ isType }) => isType),
    names: entries.map(({ importName: { name, kind } }) => name ?? (String(kind) === 'Default' ? 'default' : '*')),
  };
}
