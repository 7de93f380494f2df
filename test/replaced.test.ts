import { beforeAll, describe, expect, it } from 'vitest';
import { JEST, projectWith, VITEST } from './support/project.js';
import { audit } from './support/report.js';

const double = (name: string) => `export function ${name}(n: number): number { return n * 2; }`;
const doubler = (name: string, more = '') => `export class ${name} ${more} { of(n: number): number { return n * 2; } }`;

const SOURCES = {
  'src/factory.ts': double('byFactory'),
  'src/auto.ts': double('byAutomock'),
  'src/manual.ts': double('byManualMock'),
  'src/default.ts': 'export default (n: number): number => n * 2;',
  'src/setup.ts': double('bySetup'),
  'src/canned.ts': double('canned'),
  'src/mocked-class.ts':
    'export class Scaler { constructor(private by: number) {} of(n: number): number { return n * this.by; } }',
  'src/injected.ts': doubler('Injected'),
  'src/spied.ts': doubler('Spied'),
  'src/assigned.ts': doubler('Assigned'),
  'src/port.ts': `export interface Port { of(n: number): number }\n${doubler('Adapter', 'implements Port')}`,
  'src/twins.ts': `export interface Twin { of(n: number): number }\n${doubler('Left', 'implements Twin')}\n${doubler('Right', 'implements Twin')}`,
  'src/factor.ts': `export const Times = (by: number) => (_: object, __: string, method: PropertyDescriptor) => {
      const { value } = method;
      method.value = () => value() * by;
    };`,
  'src/bare.ts': `export const Doubled = (_: object, __: string, { value }: PropertyDescriptor) => ({ value: () => value() * 2 });`,
  'src/decorated.ts': `import { Doubled } from './bare.js';
    import { Times } from './factor.js';
    export class Decorated { @Times(0) none() { return 0; } @Doubled endless() { return Number.MAX_VALUE; } }`,
  'src/subject.ts': `import type { Assigned } from './assigned.js';
    import { byAutomock } from './auto.js';
    import { canned } from './canned.js';
    import { byFactory } from './factory.js';
    import type { Injected } from './injected.js';
    import byDefault from './default.js';
    import { byManualMock } from './manual.js';
    import { Scaler } from './mocked-class.js';
    import type { Port } from './port.js';
    import { bySetup } from './setup.js';
    import type { Spied } from './spied.js';
    import type { Twin } from './twins.js';
    export function all(injected: Injected, spied: Spied, assigned: Assigned, port: Port, twin: Twin) {
      const modules = [byFactory(3), byAutomock(3), byManualMock(3), bySetup(3), new Scaler(2).of(3), byDefault(3)];
      return [...modules, injected.of(3), spied.of(3), assigned.of(3), port.of(3), twin.of(3)];
    }
    export const viaCanned = () => canned(3);`,
};

const tests = (api: string) => ({
  'src/__mocks__/manual.ts': 'export const byManualMock = () => 6;',
  'src/__mocks__/default.ts': 'export default () => 6;',
  'test/setup.ts': `${api}.mock('../src/setup.js', () => ({ bySetup: () => 6 }));
    ${api}.mock('../src/default.js');
    ${api}.mock('../src/factor.js', () => ({ Times: () => () => {} }));
    ${api}.mock('../src/bare.js', () => ({ Doubled: () => {} }));`,
  'test/subject.test.ts': `import { Assigned } from '../src/assigned.js';
    import { byAutomock } from '../src/auto.js';
    import { byFactory } from '../src/factory.js';
    import { Scaler } from '../src/mocked-class.js';
    import { Spied } from '../src/spied.js';
    import { all, viaCanned } from '../src/subject.js';
    ${api}.mock('../src/factory.js', () => ({ byFactory: ${api}.fn(() => 6) }));
    ${api}.mock('../src/auto.js');
    ${api}.mock('../src/manual.js');
    ${api}.mock('../src/mocked-class.js');
    ${api}.mock('../src/canned.js', () => ({ canned: () => 99 }));
    it('doubles', () => {
      ${api}.mocked(byAutomock).mockReturnValue(6);
      ${api}.mocked(Scaler.prototype.of).mockReturnValue(6);
      const [spied, assigned] = [new Spied(), new Assigned()];
      ${api}.spyOn(spied, 'of').mockReturnValue(6);
      assigned.of = ${api}.fn(() => 6);
      expect(all({ of: () => 6 }, spied, assigned, { of: () => 6 }, { of: () => 6 })).toEqual(Array(11).fill(6));
      expect(byFactory).toHaveBeenCalledWith(3);
    });
    it('needs its canned answer', () => { expect(viaCanned()).toBe(99); });
    import { Decorated } from '../src/decorated.js';
    it('is decorated', () => {
      expect(new Decorated().none()).toBe(0);
      expect(new Decorated().endless()).toBeGreaterThanOrEqual(Number.MAX_VALUE);
    });`,
});

const jest = {
  preset: 'ts-jest',
  setupFilesAfterEnv: ['./test/setup.ts'],
  moduleNameMapper: { '^(\\..*)\\.js$': '$1' },
};

describe.each([
  {
    api: 'vi',
    files: {
      ...VITEST,
      'vitest.config.ts': `export default { test: { globals: true, setupFiles: ['test/setup.ts'] } };`,
    },
  },
  { api: 'jest', files: { ...JEST, 'package.json': JSON.stringify({ scripts: { test: 'jest' }, jest }) } },
])('a double made with $api', ({ api, files }) => {
  let result: Awaited<ReturnType<typeof audit>>;
  const blameIn = (file: string) => {
    const { id } =
      result.mutants.find(
        (mutant) => mutant.file === `src/${file}.ts` && mutant.mutatorName === 'ArithmeticOperator',
      ) ?? {};
    return result.report.findings.find(({ mutantIds }) => mutantIds.includes(id as string));
  };
  beforeAll(async () => {
    const compilerOptions = { ...JSON.parse(files['tsconfig.json']).compilerOptions, experimentalDecorators: true };
    result = await audit(
      projectWith({ ...files, 'tsconfig.json': JSON.stringify({ compilerOptions }), ...SOURCES, ...tests(api) }),
    );
  });

  it.each([
    ['factory', 'test/subject.test.ts', 7],
    ['auto', 'test/subject.test.ts', 8],
    ['manual', 'src/__mocks__/manual.ts', 1],
    ['default', 'src/__mocks__/default.ts', 1],
    ['factor', 'test/setup.ts', 3],
    ['bare', 'test/setup.ts', 4],
    ['setup', 'test/setup.ts', 1],
    ['mocked-class', 'test/subject.test.ts', 10],
    ['spied', 'test/subject.test.ts', 16],
    ['assigned', 'test/subject.test.ts', 17],
    ['injected', 'test/subject.test.ts', 18],
    ['port', 'test/subject.test.ts', 18],
  ])('is proven to replace %s.ts, from %s:%i', (source, file, line) => {
    expect(blameIn(source)).toMatchObject({ kind: 'replaced', confidence: 'proven', double: { file, line } });
  });

  it('is only likely where the test needs the canned answer', () => {
    expect(blameIn('canned')).toMatchObject({
      confidence: 'likely',
      message: expect.stringContaining('depend on the canned answer'),
    });
  });

  it('is not blamed for one of several classes that it might stand for', () => {
    expect(blameIn('twins')).toBeUndefined();
  });
});

it("calls through Jest's mocks of ES modules", async () => {
  const { blameOf } = await audit(
    projectWith({
      'package.json': JSON.stringify({
        type: 'module',
        scripts: { test: 'NODE_OPTIONS=--experimental-vm-modules jest' },
        jest: { transform: {} },
      }),
      'src/double.js': 'export const double = (n) => n * 2;',
      'src/subject.js': "import { double } from './double.js';\nexport const six = () => double(3);",
      'src/subject.test.js': `import { jest } from '@jest/globals';
        jest.unstable_mockModule('./double.js', () => ({ double: jest.fn(() => 6) }));
        const { six } = await import('./subject.js');
        it('is six', () => { expect(six()).toBe(6); });`,
    }),
  );
  expect(blameOf('n * 2 -> n / 2')).toMatchObject({ kind: 'replaced', confidence: 'proven', double: { line: 2 } });
});
