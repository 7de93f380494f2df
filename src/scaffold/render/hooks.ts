import { quote } from '../../domain/calls/render.js';
import { FROZEN_TIME } from '../explore/plan.js';
import type { FakeWriter, Hooks } from '../fakes/fake-writer.js';
import type { FileModel } from '../model/file-model.js';

/** What freezes the clock, and renews the fakes of modules and globals, around each test. */
export function renderHooks(
  { functions, globals, usesTimers, handles, environment }: FileModel,
  readsClock: boolean,
  fakes: FakeWriter,
): string[] {
  const hooks = [
    ...(readsClock || usesTimers ? [fakes.freezeClock(FROZEN_TIME, usesTimers)] : []),
    ...environmentHooks(environment),
    ...Object.keys(functions).map((path) => (globals.includes(path) ? fakes.stubGlobal(path) : fakes.renew(path))),
  ];
  const hook = (name: string, lines: string[]): string[] =>
    lines.length > 0 ? [`${name}(() => {\n${[...new Set(lines)].join('\n')}\n});`] : [];
  return [
    ...handles,
    ...hooks.flatMap(({ once = [] }) => once),
    ...hook(
      'beforeEach',
      hooks.flatMap(({ before }) => before),
    ),
    ...hook(
      'afterEach',
      hooks.flatMap(({ after = [] }) => after),
    ),
  ];
}

function environmentHooks(environment: FileModel['environment']): Hooks[] {
  const fields = Object.entries(environment).map(([name, value]) => `${quote(name)}: ${quote(value)}`);
  if (fields.length === 0) return [];
  return [
    {
      once: ['const realEnv = process.env;'],
      before: [`process.env = { ...realEnv, ${fields.join(', ')} };`],
      after: ['process.env = realEnv;'],
    },
  ];
}
