// How a test can refer to a double, and the small edits that this may take.
import { memoize } from '../domain/collections.js';
import { combine, NO_EDIT } from '../edit/edit.js';
import { moduleIdentity, parseProjectFile, type TracedDouble } from '../findings/doubles.js';
import { mockBehind } from '../findings/forwarders.js';
import { waysToName, type TestPlace } from '../findings/name-in-test.js';
import type { WrittenBlock } from '../syntax/test-blocks.js';
import { parseCode } from '../syntax/tree.js';
import type { DoubleAccess } from './access.js';
import type { FileUnderRepair } from './file-under-repair.js';
import { takeStep } from './first-steps.js';
import { spyOn, wrapInMock } from './hand-written.js';
import { keepInVariable } from './keep-in-variable.js';
import { throughModule } from './module-members.js';

/** The ways in which `test` may get at the double as a mock function, best first. Only a run shows which of them work. */
export function waysToAccess(file: FileUnderRepair, test: WrittenBlock, traced: TracedDouble): DoubleAccess[] {
  const place = placeOf(file, test);
  const site = mockBehind(traced.site, place.syntaxOf(traced.site.file));
  const behind = site && { ...traced, site, double: { ...traced.double, name: site.name }, isMock: true };
  const ways = [...(behind ? waysTo(behind, file, place) : []), ...waysTo(traced, file, place)];
  return [...new Map(ways.map((way) => [JSON.stringify(way), way])).values()];
}

function waysTo(traced: TracedDouble, file: FileUnderRepair, place: TestPlace): DoubleAccess[] {
  const named = [
    ...waysToName(traced, place).flatMap(({ expression, step, onInstanceOf }) => {
      if (onInstanceOf) return [];
      return step ? (takeStep(file, place, expression, step) ?? []) : { expression, edit: NO_EDIT };
    }),
    ...throughModule(file, place, traced),
  ];
  const kept = keepInVariable(file, place.body, traced);
  if (traced.isMock) return [...named, ...kept];

  const wrapping = wrapInMock(file, traced.site);
  const wrapped = wrapping ? named.map((way) => ({ ...way, edit: combine(way.edit, wrapping) })) : [];
  return [...wrapped, ...kept, ...named.flatMap((way) => spyOn(file, place.body, way) ?? [])];
}

function placeOf({ mutated, editor, path }: FileUnderRepair, test: WrittenBlock): TestPlace {
  return {
    file: path,
    body: test.callback?.body ?? test.title,
    syntaxOf: memoize((file: string) =>
      file === path ? editor.ast : (parseProjectFile(mutated, file) ?? parseCode(file, '')),
    ),
    moduleOf: (specifier, importer) => moduleIdentity(mutated, specifier, importer),
  };
}
