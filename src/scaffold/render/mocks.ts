import { quote, renderFields } from '../../domain/calls/render.js';
import { groupBy } from '../../domain/collections.js';
import type { ModuleMock } from '../model/hard-wired.js';
import type { Style } from '../style.js';

type Member = ModuleMock['members'] extends Map<string, infer Value> ? Value : never;

export function renderModuleMock(
  mock: ModuleMock,
  specifier: string,
  { api, modules }: Style,
  isHardWired: boolean,
): string {
  const path = quote(specifier);
  const own = renderMembers(
    [...mock.members].map(([dotted, member]) => [dotted.split('.'), member]),
    api,
  );
  const actual = api === 'vi' ? '(await importOriginal<object>())' : `jest.requireActual<object>(${path})`;
  const needsFlag =
    api === 'jest' && modules === 'esm' && [...mock.members.keys()].some((dotted) => /^default\b/.test(dotted));
  const more = [...(mock.keepsOthers ? [`...${actual}`] : []), ...(needsFlag ? ['__esModule: true'] : [])];
  const exported = more.length === 0 ? own : `{ ${[...more, own.slice(1, -1)].join(', ')} }`;
  const factory = `${mock.keepsOthers && api === 'vi' ? 'async (importOriginal)' : '()'} => (${exported})`;
  const why = mock.why === `uses ${specifier}` ? 'does I/O' : mock.why;
  const hint = isHardWired ? ' Inject what the code needs of it, and a fake can replace this mock.' : '';
  return `// This module ${why}.${hint.replace(' ', '\n// ')}\n${api}.${modules === 'esm-unhoisted' ? 'unstable_mockModule' : 'mock'}(${path}, ${factory});`;
}

function renderMembers(members: [path: string[], member: Member][], api: string): string {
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
        api,
      ),
    ]),
  );
  if (!own || (own.kind === 'value' && inner.size > 0)) return fields;
  const itself = { function: `${api}.fn()`, class: 'class {}', value: own.code ?? '{}' }[own.kind];
  return inner.size === 0 ? itself : `Object.assign(${itself}, ${fields})`;
}
