import { quote, renderFields } from '../../domain/calls/render.js';
import { groupBy } from '../../domain/collections.js';
import type { ModuleMock } from '../model/hard-wired.js';
import type { MockWriter } from '../../syntax/dialects/dialect.js';
import type { Style } from '../style.js';
import { BUILT_IN, type Templates } from '../templates/templates.js';
import { asCommentText } from './comments.js';

type Member = ModuleMock['members'] extends Map<string, infer Value> ? Value : never;

export function renderModuleMock(
  mock: ModuleMock,
  specifier: string,
  { write, modules, isTypeScript }: Style,
  isHardWired: boolean,
  templates: Templates = BUILT_IN,
): string {
  const path = quote(specifier);
  const own = renderMembers(
    [...mock.members].map(([dotted, member]) => [dotted.split('.'), member]),
    write,
  );
  const real = write.realExports(path, isTypeScript);
  const hasDefault = [...mock.members.keys()].some((dotted) => dotted.split('.')[0] === 'default');
  const more = [
    ...(mock.keepsOthers ? [`...${real.expression}`] : []),
    ...(hasDefault ? write.defaultExportFields(modules) : []),
  ];
  const exported = more.length === 0 ? own : `{ ${[...more, own.slice(1, -1)].join(', ')} }`;
  const factory = `${mock.keepsOthers ? real.factoryHead : '()'} => (${exported})`;
  return templates.render('module-mock', {
    why: mock.why === `uses ${specifier}` ? 'does I/O' : asCommentText(mock.why),
    isHardWired,
    path,
    mock: write.mockModule(path, factory, modules),
  });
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
  if (!own || (own.kind === 'value' && inner.size > 0)) return fields;
  const itself = { function: write.mock(), class: 'class {}', value: own.code ?? '{}' }[own.kind];
  return inner.size === 0 ? itself : `Object.assign(${itself}, ${fields})`;
}
