import { quote, renderFields } from '../../domain/calls/render.js';
import { processMemberIn } from '../explore/environment.js';
import { FROZEN_TIME, type Environment } from '../explore/plan.js';
import type { FakeWriter, Hooks } from '../fakes/fake-writer.js';
import type { FileModel } from '../model/file-model.js';
import { upperFirst } from '../model/names.js';

/** What freezes the clock, and renews the fakes of modules and globals, around each test. */
export function renderHooks(
  { functions, inPlace, usesTimers, handles, environment, subjects }: FileModel,
  readsClock: boolean,
  fakes: FakeWriter,
): string[] {
  const hooks = [
    ...(readsClock || usesTimers ? [fakes.freezeClock(FROZEN_TIME, usesTimers)] : []),
    ...machineHooks(environment),
    ...environmentHooks(
      environment,
      subjects.some(({ targets }) =>
        targets.some(({ variables }) => variables?.some(({ name }) => !processMemberIn(name))),
      ),
    ),
    ...Object.keys(functions).map((path) => (inPlace.includes(path) ? fakes.stubMember(path) : fakes.renew(path))),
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

/** Whether a statement of `renderHooks` is a hook, and not a constant that they need. */
export function isHook(code: string): boolean {
  return code.startsWith('beforeEach(') || code.startsWith('afterEach(');
}

/** Changes the test's own copy of the environment, in a way that compiles however the project types its variables. */
export function renderEnvironment(environment: Environment = {}): string[] {
  const entries = Object.entries(environment).map(([name, value]): [string, string] => [
    name,
    value === null ? 'undefined' : quote(value),
  ]);
  const fields = entries.filter(([name]) => !processMemberIn(name));
  return [
    ...(fields.length > 0 ? [`Object.assign(process.env, ${renderFields(fields)});`] : []),
    ...entries.flatMap(([name, code]) => {
      const member = processMemberIn(name);
      return member ? defineOnProcess(member, code) : [];
    }),
  ];
}

function environmentHooks(environment: Environment, isVaried: boolean): Hooks[] {
  const entries = Object.entries(environment).filter(([name]) => !processMemberIn(name));
  if (entries.length === 0 && !isVaried) return [];
  const fields = entries.flatMap(([name, value]) => (value === null ? [] : `${quote(name)}: ${quote(value)}`));
  const unset = Object.fromEntries(entries.filter(([, value]) => value === null));
  return [
    {
      once: ['const realEnv = process.env;'],
      before: [`process.env = { ${['...realEnv', ...fields].join(', ')} };`, ...renderEnvironment(unset)],
      after: ['process.env = realEnv;'],
    },
  ];
}

function machineHooks(environment: Environment): Hooks[] {
  return Object.entries(environment).flatMap(([name, value]) => {
    const member = processMemberIn(name);
    if (!member) return [];
    const real = `real${upperFirst(member)}`;
    return {
      once: [`const ${real} = ${name};`],
      before: renderEnvironment({ [name]: value }),
      after: [defineOnProcess(member, real)],
    };
  });
}

function defineOnProcess(member: string, value: string): string {
  return `Object.defineProperty(process, ${quote(member)}, { value: ${value} });`;
}
