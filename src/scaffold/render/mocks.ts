import { isBuiltin } from 'node:module';
import { quote, renderFields } from '../../domain/calls/render.js';
import { groupBy } from '../../domain/collections.js';
import type { ModuleMock } from '../model/hard-wired.js';
import { identifierFrom, upperFirst } from '../model/names.js';
import type { Member } from '../model/stand-ins.js';
import type { MockWriter } from '../../syntax/dialects/dialect.js';
import type { Style } from '../style.js';
import type { Loader, ModuleName, Swap } from '../swaps/swap.js';
import { BUILT_IN, type Templates } from '../templates/templates.js';
import { asCommentText } from './comments.js';

/** The statement that mocks a module, or that declares its stand-in for a loader. */
export function renderModuleMock(
  mock: ModuleMock,
  specifier: string,
  style: Style,
  isHardWired: boolean,
  templates: Templates = BUILT_IN,
  swap?: Swap,
): string {
  return templates.render('module-mock', {
    why: mock.why === `uses ${specifier}` ? 'does I/O' : asCommentText(mock.why),
    isHardWired,
    path: quote(specifier),
    mock: swap?.by === 'loader' ? forLoader(mock, specifier, style, swap.loader) : forRunner(mock, specifier, style),
  });
}

/** The variable that holds what a loader puts in a module's place. */
export function standInName(module: ModuleName): string {
  return `fake${nameOfModule(module)}Module`;
}

function forRunner(mock: ModuleMock, specifier: string, { write, modules, isTypeScript }: Style): string {
  const path = quote(specifier);
  if (!write.mockModule || !write.realExports) throw new Error(`${write.api} cannot mock the module ${specifier}.`);
  // An ES module cannot be loaded from inside its own mock, so it is loaded before that is in place.
  const isFactoryLate = write.moduleMockFlag === undefined;
  const loadsFirst = mock.keepsOthers && (!isFactoryLate || (modules === 'esm-unhoisted' && !isBuiltin(specifier)));
  const realName = `real${nameOfModule(mock)}`;
  const real = loadsFirst ? { factoryHead: '()', expression: realName } : write.realExports(path, isTypeScript);
  const body = renderExports(mock, write, real.expression, write.defaultExportFields?.(modules) ?? []);
  const factory = `${mock.keepsOthers ? real.factoryHead : '()'} => ${body}`;
  const loading = modules === 'commonjs' ? `require(${path})` : `await import(${path})`;
  return `${loadsFirst ? `const ${realName} = ${loading};\n` : ''}${write.mockModule(path, factory, modules)}`;
}

function forLoader(mock: ModuleMock, specifier: string, { write, modules }: Style, loader: Loader): string {
  // Code that is compiled to CommonJS tells a default export by this flag.
  const flags = !loader.isForEsm && modules !== 'commonjs' ? ['__esModule: true'] : [];
  const body = renderExports(mock, write, loader.real(quote(specifier)), flags);
  const isAsync = loader.isForEsm && mock.keepsOthers;
  const made = body.startsWith('{') ? `${isAsync ? 'await (async ' : '('}() => ${body})()` : body;
  return `const ${standInName(mock)} = ${made}`;
}

/** The body of an arrow function that gives the module's exports. */
function renderExports(mock: ModuleMock, write: MockWriter, real: string, besideDefault: string[]): string {
  const own = renderAll(mock.members, write);
  const shared = [...mock.members.values()].flatMap(({ gives }) =>
    gives ? `const ${gives.name} = ${renderAll(gives.members, write)};` : [],
  );
  const hasDefault = [...mock.members.keys()].some((dotted) => dotted.split('.')[0] === 'default');
  const more = [...(mock.keepsOthers ? [`...${real}`] : []), ...(hasDefault ? besideDefault : [])];
  const exported = more.length === 0 ? own : `{ ${[...more, own.slice(1, -1)].join(', ')} }`;
  return shared.length > 0 ? `{\n${shared.join('\n')}\nreturn ${exported};\n}` : `(${exported})`;
}

function nameOfModule({ from }: ModuleName): string {
  return upperFirst(identifierFrom(from.replace(/^(src|lib)\/|\.[cm]?[jt]sx?$/g, '')));
}

function renderAll(members: Map<string, Member>, write: MockWriter): string {
  return renderMembers(
    [...members].map(([dotted, member]) => [dotted.split('.'), member]),
    write,
  );
}

function renderItself({ kind, code, gives }: Member, write: MockWriter): string {
  if (gives?.to === 'promisify')
    return `Object.assign(${write.mock()}, { [Symbol.for('nodejs.util.promisify.custom')]: ${gives.name} })`;
  if (gives) return gives.to === 'new' ? `function () {\nreturn ${gives.name};\n}` : `() => ${gives.name}`;
  return code ?? { function: write.mock(), class: 'class {}', value: '{}' }[kind];
}

function renderMembers(members: [path: string[], member: Member][], write: MockWriter): string {
  const own = members.find(([path]) => path.length === 0 || path[0] === '')?.[1];
  const inner = groupBy(
    members.filter(([[first]]) => first),
    ([[first]]) => first as string,
  );
  const fields = renderFields(
    [...inner].map(([key, group]) => [
      key,
      renderMembers(
        group.map(([[, ...rest], member]) => [rest, member]),
        write,
      ),
    ]),
  );
  if (!own || (own.kind === 'value' && own.code === undefined && inner.size > 0)) return fields;
  const itself = renderItself(own, write);
  return inner.size === 0 ? itself : `Object.assign(${itself}, ${fields})`;
}
