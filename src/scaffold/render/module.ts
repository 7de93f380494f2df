import { quote } from '../../domain/calls/render.js';
import { ADAPTERS } from '../../engine/runners/adapters.js';
import { Scopes } from '../../syntax/scopes.js';
import { importedNames, parseCode, walk } from '../../syntax/tree.js';
import { t } from '../../syntax/babel-types.js';
import { BUILT_IN, type Templates } from '../templates/templates.js';
import { READERS } from '../explore/later/async-iterable.js';
import { FAKE_NAMES } from '../fakes/choose.js';
import type { FakeWriter } from '../fakes/fake-writer.js';
import type { Habits } from '../habits.js';
import type { FileModel } from '../model/file-model.js';
import type { Origin } from '../model/names.js';
import { stripTypes } from '../model/strip-types.js';
import type { Style } from '../style.js';
import { HELPER_TYPES, HELPERS } from '../support.js';
import { namesUsedIn, renderImports, renderLateImports, type Import } from '../../edit/render-imports.js';
import { renderModuleMock } from './mocks.js';

/** Where a test file goes, and how the project writes one. */
export interface Destination {
  path: string;
  supportPath: string;
  style: Style;
  /** The built-in ones if missing. */
  templates?: Templates;
  /** Those of the support file if missing. */
  fakes?: FakeWriter;
  habits?: Pick<Habits, 'keyword' | 'imports'>;
}

const RUNNER_API = ['beforeEach', 'describe', 'expect', 'it', ...ADAPTERS.map(({ dialect }) => dialect.write.api)];
/** Only a project's own templates use these, so generated code is free to take the names. */
const MORE_RUNNER_API = ['afterAll', 'afterEach', 'beforeAll', 'test'];

/** The names that a test file needs for itself. */
export const RESERVED = [
  ...RUNNER_API,
  ...HELPERS,
  ...HELPER_TYPES,
  ...FAKE_NAMES,
  ...READERS.map(({ name }) => name),
  ...'setUp Dependencies dependencies overrides result error callback subject Host fetch process Error Date Map Set Object Promise'.split(
    ' ',
  ),
];

/** Puts the imports and module mocks that `body` needs in front of it. */
export function renderModule(
  model: FileModel,
  destination: Destination,
  body: string,
  { mocks = renderMocks(model, destination), note = null }: { mocks?: string[]; note?: string | null } = {},
): string {
  const { style, templates = BUILT_IN } = destination;
  const code = style.isTypeScript ? body : stripTypes(body);
  const parts = { note, mocks, body: code };
  // The file's template may use names of its own, so the imports are worked out from a first rendering.
  const bare = templates.render('file', { ...parts, imports: null, lateImports: null });
  const ownImports = importedNames(parseCode('draft.ts', bare));
  const imports = importsFor(model, destination, bare).filter(({ local }) => !ownImports.has(local));
  const isLate = ({ specifier, isType }: Import): boolean =>
    style.modules === 'esm-unhoisted' &&
    mocks.length > 0 &&
    !isType &&
    specifier !== style.apiModule &&
    !Object.values(destination.fakes?.imports ?? {}).includes(specifier) &&
    specifier !== style.specifierOf(destination.supportPath, destination.path);
  const late = imports.filter(isLate);
  const early = renderImports(
    imports.filter((entry) => !isLate(entry)),
    style.modules,
    destination.habits?.imports,
  );
  const lateImports = late.length > 0 ? [renderLateImports(late), ...typeAliasesFor(late, code)].join('\n') : null;
  const preloads = model.preloads.map(
    (name) => `${style.modules === 'commonjs' ? `require(${quote(name)})` : `import ${quote(name)}`};\n`,
  );
  return `${templates.render('file', { ...parts, imports: preloads.join('') + early || null, lateImports })}\n`;
}

export function renderMocks(model: FileModel, destination: Destination): string[] {
  return model.modules.map((mock) => {
    const isHardWired = Object.keys(model.functions).some(
      (path) => model.names.imports.get(path.split('.')[0] ?? '')?.from === mock.from,
    );
    return renderModuleMock(
      mock,
      specifierFor(mock, destination),
      destination.style,
      isHardWired,
      destination.templates,
    );
  });
}

export function importsFor(model: FileModel | undefined, destination: Destination, code: string): Import[] {
  const { style, supportPath, fakes, habits } = destination;
  const packages = new Map(Object.entries(fakes?.imports ?? {}));
  const isFree = (name: string): boolean => new Scopes(parseCode('draft.ts', code)).freeNames().has(name);
  return [...namesUsedIn(code)].flatMap(([local, { isType }]): Import[] => {
    const isMoreApi = MORE_RUNNER_API.includes(local) && !model?.names.taken.has(local) && isFree(local);
    if (RUNNER_API.includes(local) || local === habits?.keyword || isMoreApi)
      return style.apiModule ? [{ local, name: local, specifier: style.apiModule, isType, isPackage: true }] : [];
    const specifier = packages.get(local);
    if (specifier) return [{ local, name: local, specifier, isType, isPackage: true }];
    const isHelper = HELPERS.includes(local) || HELPER_TYPES.includes(local);
    const origin = isHelper ? { from: supportPath, isPackage: false, name: local } : model?.names.imports.get(local);
    return origin
      ? [
          {
            local,
            name: origin.name,
            specifier: specifierFor(origin, destination),
            isType,
            isPackage: origin.isPackage,
          },
        ]
      : [];
  });
}

/** A class that `await import()` gives is only a value, so code that also uses it as a type needs an alias. */
function typeAliasesFor(late: Import[], code: string): string[] {
  const typeNames = new Set<string>();
  walk(parseCode('draft.ts', code).program, (node) => {
    if (t.isTSTypeReference(node) && t.isIdentifier(node.typeName)) typeNames.add(node.typeName.name);
  });
  return late
    .filter(({ local }) => typeNames.has(local))
    .map(({ local, name, specifier }) => `type ${local} = import(${quote(specifier)}).${name};`);
}

function specifierFor({ from, isPackage }: Pick<Origin, 'from' | 'isPackage'>, { style, path }: Destination): string {
  return isPackage ? from : style.specifierOf(from, path);
}
