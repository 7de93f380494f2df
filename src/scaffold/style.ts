// How this project writes its tests and its imports.
import path from 'node:path';
import { adapterOf } from '../engine/runners/adapters.js';
import type { MockWriter, ModuleFormat } from '../syntax/dialects/dialect.js';
import { readOutline, type Outline } from '../syntax/imports.js';
import type { Invocation, Project } from '../project/project.js';
import { TEST_FILE } from '../project/file-names.js';
import { readText } from '../project/text.js';
import { readCompilerOptions } from '../project/tsconfig.js';

export interface Style {
  /** The name under which the mock library is in scope. */
  api: string;
  /** Where `describe` and `expect` are imported from. Missing when they are globals. */
  apiModule: string | undefined;
  isTypeScript: boolean;
  modules: ModuleFormat;
  /** Spells mocks, answers and assertions. */
  write: MockWriter;
  /** How `importer` would import the project file. */
  specifierOf: (file: string, importer: string) => string;
}

const TESTS_SAMPLED = 20;

export function styleOf(project: Project, runner: Invocation, source: string): Style {
  const outlineOf = (file: string): Outline => readOutline(readText(path.join(project.root, file)), file);
  const outline = outlineOf(source);
  const tests = project.files
    .filter((file) => TEST_FILE.test(file) && /\.[cm]?[jt]sx?$/.test(file))
    .slice(0, TESTS_SAMPLED)
    .map(outlineOf);
  const specifiers = [outline, ...tests]
    .flatMap(({ imports }) => imports)
    .filter(({ kind }) => kind === 'static' || kind === 'require')
    .map(({ specifier }) => specifier);
  const options = readCompilerOptions(project.root);
  const isTypeScript = /\.[cm]?tsx?$/.test(source);
  const { dialect, conventions } = adapterOf(runner);
  const { hasGlobals, modules } = conventions(project, runner, {
    isTypeScript,
    hasModuleSyntax: outline.hasModuleSyntax,
    hasOtherTests: tests.length > 0,
  });
  const { api, apiModule } = dialect.write;
  const testsImportIt = specifiers.filter((specifier) => specifier === apiModule).length * 2 > tests.length;
  return {
    api,
    write: dialect.write,
    apiModule: hasGlobals && !testsImportIt ? undefined : apiModule,
    isTypeScript,
    modules,
    specifierOf: specifierStyle(project, specifiers, options),
  };
}

function specifierStyle(
  project: Project,
  specifiers: string[],
  options: ReturnType<typeof readCompilerOptions>,
): Style['specifierOf'] {
  const relative = specifiers.filter((specifier) => specifier.startsWith('.') && !/\.(json|css)$/.test(specifier));
  const needsExtensions =
    /^node(1|2|next)/i.test(options.moduleResolution ?? options.module ?? 'nodenext') &&
    project.manifest.type === 'module';
  const keepsTs = relative.some((specifier) => /\.[cm]?tsx?$/.test(specifier));
  const hasExtensions = needsExtensions || relative.some((specifier) => /\.[cm]?js$/.test(specifier));
  // Only an alias that is in use is sure to be known to the runner as well.
  const aliases = Object.entries(options.paths ?? {})
    .filter(([key]) => key.endsWith('/*') && specifiers.some((specifier) => specifier.startsWith(key.slice(0, -1))))
    .map(([key, [target = '']]) => ({
      prefix: key.slice(0, -1),
      folder: path.posix.join(options.baseUrl ?? '.', target.slice(0, -1)).replace(/^\.\/$/, ''),
    }));

  return (file, importer) => {
    const alias = aliases.find(({ folder }) => file.startsWith(folder));
    const fromImporter = path.posix.relative(path.posix.dirname(importer), file);
    const bare =
      alias && fromImporter.includes('/')
        ? alias.prefix + file.slice(alias.folder.length)
        : fromImporter.replace(/^(?!\.\.\/)/, './');
    if (keepsTs) return bare;
    if (hasExtensions || /\.[cm][jt]s$/.test(bare)) return bare.replace(/(\.d)?\.([cm]?)tsx?$/, '.$2js');
    return bare.replace(/(\.d)?\.[jt]sx?$/, '').replace(/(?<=\w)\/index$/, '');
  };
}
