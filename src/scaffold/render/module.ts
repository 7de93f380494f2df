import { quote } from '../../domain/calls/render.js';
import { Scopes } from '../../syntax/scopes.js';
import { importedNames, parseCode } from '../../syntax/tree.js';
import { effectImports, importOfApi, libraryNames, wholePackage } from '../api-imports.js';
import { BUILT_IN } from '../templates/templates.js';
import { READERS } from '../explore/later/async-iterable.js';
import { FAKE_NAMES } from '../fakes/choose.js';
import type { FileModel } from '../model/file-model.js';
import { stripTypes } from '../model/strip-types.js';
import { HELPER_TYPES, HELPERS } from '../support.js';
import { namesUsedIn, renderImports, type Import } from '../../edit/render-imports.js';
import { specifierFor, swapOf, type Destination } from './destination.js';
import { isLate, renderLateImports } from './late-imports.js';
import { renderModuleMock } from './mocks.js';

const TEST_BLOCKS = ['beforeEach', 'describe', 'it'];
/** Only a project's own templates use these, so generated code is free to take the names. */
const MORE_RUNNER_API = ['afterAll', 'afterEach', 'beforeAll', 'test'];

/** The names that a test file needs for itself, beside those of its libraries. */
export const RESERVED = [
  ...TEST_BLOCKS,
  ...HELPERS,
  ...HELPER_TYPES,
  ...FAKE_NAMES,
  ...READERS.map(({ name }) => name),
  ...'setUp Dependencies IDependencies dependencies overrides result error callback subject Host fetch process Error Date Map Set Object Promise'.split(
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
  const late = mocks.length > 0 ? imports.filter((entry) => isLate(entry, model, destination)) : [];
  const lateImports = late.length > 0 ? renderLateImports(late, model, destination, code) : null;
  const early = renderImports(
    [...imports.filter((entry) => !late.includes(entry)), ...(late.length > 0 ? importOfLoader(destination) : [])],
    style.modules,
    destination.habits?.imports,
  );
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
      swapOf(destination),
    );
  });
}

export function importsFor(model: FileModel | undefined, destination: Destination, code: string): Import[] {
  const { style, supportPath, fakes, habits } = destination;
  const packages = new Map(Object.entries(fakes?.imports ?? {}));
  const isFree = (name: string): boolean => new Scopes(parseCode('draft.ts', code)).freeNames().has(name);
  const api = [...TEST_BLOCKS, ...libraryNames(style), habits?.keyword];
  const named = [...namesUsedIn(code)].flatMap(([local, { isType }]): Import[] => {
    const isMoreApi = MORE_RUNNER_API.includes(local) && !model?.names.taken.has(local) && isFree(local);
    if (api.includes(local) || isMoreApi) return importOfApi(style, local, isType);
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
  return [...named, ...effectImports(style, code)];
}

function importOfLoader(destination: Destination): Import[] {
  const swap = swapOf(destination);
  if (swap.by !== 'loader') return [];
  const name = wholePackage(destination.style);
  return [{ local: swap.loader.name, name, specifier: swap.loader.name, isType: false, isPackage: true }];
}
