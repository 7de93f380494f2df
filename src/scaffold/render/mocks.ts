import { isBuiltin } from 'node:module';
import { quote, renderFields } from '../../domain/calls/render.js';
import { groupBy } from '../../domain/collections.js';
import { InputError } from '../../domain/errors.js';
import type { ModuleMock } from '../model/hard-wired.js';
import { identifierFrom, upperFirst } from '../model/names.js';
import type { Member } from '../model/stand-ins.js';
import type { MockWriter } from '../../syntax/dialects/dialect.js';
import type { Style } from '../style.js';
import { BUILT_IN, type Templates } from '../templates/templates.js';
import { asCommentText } from './comments.js';

export function renderModuleMock(
  mock: ModuleMock,
  specifier: string,
  { write, modules, isTypeScript }: Style,
  isHardWired: boolean,
  templates: Templates = BUILT_IN,
): string {
  if (!write.mockModule || !write.realExports)
    throw new InputError(
      `A test would have to mock ${specifier}, and ${write.api} cannot mock a module. Pass it in as an argument.`,
    );
  const path = quote(specifier);
  const own = renderAll(mock.members, write);
  // An ES module cannot be loaded from inside its own mock, so it is loaded before that is in place.
  const loadsFirst = mock.keepsOthers && modules === 'esm-unhoisted' && !isBuiltin(specifier);
  const realName = `real${upperFirst(identifierFrom(mock.from.replace(/^(src|lib)\/|\.[cm]?[jt]sx?$/g, '')))}`;
  const real = loadsFirst ? { factoryHead: '()', expression: realName } : write.realExports(path, isTypeScript);
  const shared = [...mock.members.values()].flatMap(({ gives }) =>
    gives ? `const ${gives.name} = ${renderAll(gives.members, write)};` : [],
  );
  const hasDefault = [...mock.members.keys()].some((dotted) => dotted.split('.')[0] === 'default');
  const more = [
    ...(mock.keepsOthers ? [`...${real.expression}`] : []),
    ...(hasDefault ? (write.defaultExportFields?.(modules) ?? []) : []),
  ];
  const exported = more.length === 0 ? own : `{ ${[...more, own.slice(1, -1)].join(', ')} }`;
  const body = shared.length > 0 ? `{\n${shared.join('\n')}\nreturn ${exported};\n}` : `(${exported})`;
  const factory = `${mock.keepsOthers ? real.factoryHead : '()'} => ${body}`;
  return templates.render('module-mock', {
    why: mock.why === `uses ${specifier}` ? 'does I/O' : asCommentText(mock.why),
    isHardWired,
    path,
    mock: `${loadsFirst ? `const ${realName} = await import(${path});\n` : ''}${write.mockModule(path, factory, modules)}`,
  });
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
