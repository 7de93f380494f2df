// What the scaffold's explorer would report of a source file, written out by hand, and the model of that file.
import { modelFile } from '../../src/scaffold/model/file-model.js';
import { Program } from '../../src/types/program.js';
import { copyValue } from '../../src/domain/calls/copy.js';
import { NAMED_PREFIX, type Case, type FakeCall, type Value } from '../../src/scaffold/explore/plan.js';
import { formatterFor } from '../../src/edit/format.js';
import { RESERVED } from '../../src/scaffold/render/module.js';
import type { Style } from '../../src/scaffold/style.js';
import { jest } from '../../src/syntax/dialects/jest.js';
import { vitest } from '../../src/syntax/dialects/vitest.js';
import { folderWith } from './folder.js';

export const plain = (value: unknown): Value => ({ kind: 'plain', copy: copyValue(value) });

export const data = (type: string, fields: object, more = {}): Value => ({
  ...{ kind: 'object', type, isPartial: false, ...more },
  fields: Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, field?.kind ? field : plain(field)])),
});

export const fake = (name: string, members: string[], type?: string): Value =>
  data(
    type,
    Object.fromEntries(members.map((key) => [key, { kind: 'function', path: `${name}.${key}`, isMember: true }])),
    { name, isPartial: true },
  );

/** How the recorder sees a fake, or the subject itself. */
export const named = (name: string) => ({ is: 'opaque', text: NAMED_PREFIX + name });

export const query = (path: string, args: unknown[], reply: FakeCall['reply'], more = {}): FakeCall => ({
  ...{ path, args: args.map((arg) => copyValue(arg)), reply },
  ...{ isCommand: false, isQuiet: false, isSetUp: false, ...more },
});

export const command = (path: string, args: unknown[], more = {}) =>
  query(path, args, { how: 'returns' }, { isCommand: true, ...more });

export const returns = (value: unknown) => ({ threw: false, value: copyValue(value) });
export const throws = (value: unknown) => ({ threw: true, value: copyValue(value) });
export const step = (target: number, args: Value[] = [], promised = false) => ({ target, args, promised });

export const seen = (more: Partial<Case>): Case => ({
  ...{ conditions: [], slots: [], steps: [step(0)], calls: [], outcome: returns(undefined) },
  ...{ state: {}, checks: [], readsClock: false, covered: [], ...more },
});

/** Reads `src/a.ts`, for tests that go beside it. */
export async function subjectOf(source: string, others: Record<string, string> = {}) {
  const { root } = folderWith({ 'src/a.ts': source, ...others });
  const options = {
    withProtected: true,
    fake: [],
    real: [],
    fakeAll: false,
    isSource: () => true,
    reserved: [...RESERVED, 'expect'],
  };
  const program = await Program.load(root, ['src/a.ts']);
  const format = (code: string) => formatterFor(root, "'';")('src/a.test.ts', code);
  return { program, model: modelFile(program, 'src/a.ts', options), format };
}

export const destinationWith = (style: Partial<Style> = {}) => ({
  path: 'src/a.test.ts',
  supportPath: 'src/fakes.ts',
  style: {
    ...{ api: 'vi', apiModule: 'vitest', isTypeScript: true, modules: 'esm' },
    write: (style.api === 'jest' ? jest : vitest).write,
    specifierOf: (file: string) => file.replace(/^src(.*)\.ts$/, '.$1.js'),
    ...style,
  },
});
