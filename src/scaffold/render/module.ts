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
}

const RUNNER_API = ['beforeEach', 'describe', 'expect', 'it', 'jest', 'vi'];

/** The names that a test file needs for itself. */
export const RESERVED = [
  ...RUNNER_API,
  ...HELPERS,
  ...HELPER_TYPES,
  ...'setUp Dependencies dependencies overrides result error callback subject Host fetch process Error Date Map Set Object Promise'.split(
    ' ',
  ),
];

/** Puts the imports and module mocks that `body` needs in front of it. */
export function renderModule(
  model: FileModel,
  destination: Destination,
  body: string,
  mocks = renderMocks(model, destination),
): string {
  const { style } = destination;
  const code = style.isTypeScript ? body : stripTypes(body);
  const imports = importsFor(model, destination, [...mocks, code].join('\n'));
  const isLate = ({ specifier, isType }: Import): boolean =>
    style.modules === 'esm-unhoisted' &&
    mocks.length > 0 &&
    !isType &&
    specifier !== style.apiModule &&
    specifier !== style.specifierOf(destination.supportPath, destination.path);
  const late = imports.filter(isLate);
  const alsoTypes = style.isTypeScript
    ? late.filter(({ local }) => new RegExp(`(: |<)${local}[^.(\\w]`).test(code))
    : [];
  const parts = [
    renderImports(
      imports.filter((entry) => !isLate(entry)),
      style.modules,
    ),
    ...mocks,
    [
      renderLateImports(late),
      ...alsoTypes.map(({ local, name, specifier }) => `type ${local} = import('${specifier}').${name};`),
    ].join('\n'),
    code,
  ];
  return `${parts.filter((part) => part.trim() !== '').join('\n\n')}\n`;
}

export function renderMocks(model: FileModel, destination: Destination): string[] {
  return model.modules.map((mock) => {
    const isHardWired = Object.keys(model.functions).some(
      (path) => model.names.imports.get(path.replace(/\..*/, ''))?.from === mock.from,
    );
    const code = renderModuleMock(mock, specifierFor(mock, destination), destination.style, isHardWired);
    return destination.style.isTypeScript ? code : code.replaceAll('<object>', '');
  });
}

export function importsFor(model: FileModel | undefined, destination: Destination, code: string): Import[] {
  const { style, supportPath } = destination;
  return [...namesUsedIn(code)].flatMap(([local, { isType }]): Import[] => {
    if (RUNNER_API.includes(local))
      return style.apiModule ? [{ local, name: local, specifier: style.apiModule, isType, isPackage: true }] : [];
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

function specifierFor({ from, isPackage }: Pick<Origin, 'from' | 'isPackage'>, { style, path }: Destination): string {
  return isPackage ? from : style.specifierOf(from, path);
}
