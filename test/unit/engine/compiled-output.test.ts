import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CompiledOutput } from '../../../src/engine/compiled-output/compiled-output.js';
import { loadProject } from '../../../src/engine/load-project.js';
import { importGraphOf } from '../../../src/project/import-graph.js';
import { rolesIn } from '../../../src/project/roles.js';
import { createSnapshot } from '../../../src/project/snapshot.js';
import { folderWith } from '../../support/folder.js';

const tsconfig = (options: object, more = {}) =>
  JSON.stringify({
    compilerOptions: { target: 'es2020', module: 'commonjs', lib: ['es5'], types: [], ...options },
    ...more,
  });

function projectOf(scripts: Record<string, string>, files: Record<string, string> = {}) {
  const { root } = folderWith({
    'package.json': JSON.stringify({ scripts }),
    'tsconfig.json': tsconfig({ outDir: 'out-js' }),
    'src/a.ts': 'export const a = 1;',
    ...files,
  });
  return loadProject(root);
}

function compile(project: ReturnType<typeof projectOf>) {
  const snapshot = createSnapshot(project.root);
  onTestFinished(snapshot.dispose);
  const output = new CompiledOutput(snapshot, project.runner!.build!);
  return { output, read: (file: string) => fs.readFileSync(path.join(snapshot.root, file), 'utf8') };
}

describe('finding the build', () => {
  test.each([
    [{ pretest: 'npm run compile', compile: 'tsc -p .', test: 'jest out-js' }, ['out-js']],
    [{ test: 'npx tsc --outDir .tmp && jest --rootDir=.tmp' }, ['.tmp']],
    [{ build: 'tsc', test: 'jest out-js/test' }, ['out-js']],
    [{ test: 'jest out-js' }, ['out-js']],
    [{ test: 'tsc && jest' }, undefined],
    [{ test: 'tsc --noEmit && jest' }, undefined],
    [{ build: 'tsc', test: 'vitest run --exclude out-js' }, undefined],
    [{ build: 'tsup', test: 'jest out-js', posttest: 'tsc' }, undefined],
  ])('%j writes to %j for the tests', (scripts, outDirs) => {
    expect(projectOf(scripts).runner?.build?.compilations.map(({ outDir }) => outDir)).toEqual(outDirs);
  });

  test('an import of output leads to the source, and output is no source', () => {
    const project = projectOf(
      { test: 'tsc -p tsconfig.test.json && jest' },
      {
        'tsconfig.test.json': tsconfig({ outDir: 'lib' }),
        'lib/a.js': 'exports.a = 0;',
        'test/a.test.js': "require('../lib/a');",
      },
    );
    expect(importGraphOf(project).importsOf('test/a.test.js')).toEqual(['src/a.ts']);
    expect(['src/a.ts', 'lib/a.js'].map(rolesIn(project))).toEqual(['source', 'other']);
  });

  test('output beside its source is no source', () => {
    const project = projectOf(
      { test: 'tsc && jest' },
      { 'tsconfig.json': tsconfig({}), 'src/a.js': '', 'src/b.js': '' },
    );
    expect(['src/a.js', 'src/b.js'].map(rolesIn(project))).toEqual(['other', 'source']);
  });
});

describe('compiling in a snapshot', () => {
  test('it writes what needs the whole program, again after each rewrite', () => {
    const options = { experimentalDecorators: true, emitDecoratorMetadata: true, paths: { '@/*': ['./src/*'] } };
    const { output, read } = compile(
      projectOf(
        { test: 'tsc && tsc-alias && jest out-js' },
        {
          'tsconfig.json': tsconfig({ outDir: 'out-js', ...options }),
          'src/kinds.ts': 'export const enum Size { Big = 9 } export interface Port {} export type Id = string;',
          'src/b.ts': `import * as all from '@/a';
            import { Id, Size } from './kinds';
            export { Port } from './kinds';
            declare const inject: any;
            @inject export class B { size = Size.Big + all.a; constructor(id: Id) {} }`,
        },
      ),
    );
    const code = read('out-js/b.js');
    expect(code).toContain('9 /* Size.Big */');
    expect(code).toContain('__metadata("design:paramtypes", [String])');
    expect(code).toContain('const all = require("./a.js");');
    expect(code).not.toContain('Port');

    output.snapshot.write('src/a.ts', "import { Size } from './kinds'; export const a: string = Size.Big;");
    output.update();
    output.snapshot.repair([]);
    expect(read('out-js/a.js')).toContain('exports.a = 9');
  });

  test.each([
    ['a const enum, however deep', "import { Size } from 'kit'; export const a = Size.Big;", 'const ', 'exports.a = 9'],
    ['a type passed on', "export { Port, Size } from 'kit';", '', 'exports.Size = void 0'],
    ['an imported type passed on', "import { Port, Size } from 'kit'; export { Port, Size };", '', 'exports.Size ='],
    ['a type as the default', "import { Port } from 'kit'; export default Port;", '', '__esModule'],
    ['an alias of a type', "import * as kit from 'kit'; export import Port = kit.Port;", '', '__esModule'],
    ['nothing', "import { Port, Size } from 'kit'; export const a: Port = Size.Big;", '', 'kit_1.Size.Big'],
  ])('it takes from a package %s', (_, source, modifier, written) => {
    const { output, read } = compile(
      projectOf(
        { test: 'tsc && jest out-js' },
        {
          'node_modules/kit/index.d.ts': "export * from './kinds';",
          'node_modules/kit/kinds.d.ts': `export declare ${modifier}enum Size { Big = 9 } export interface Port {}`,
        },
      ),
    );
    output.snapshot.write('src/a.ts', source);
    output.update();
    expect(read('out-js/a.js')).toContain(written);
    expect(read('out-js/a.js')).not.toContain('Port');
  });

  test('an import from above the source moves the output down, and copied code follows its source', () => {
    const { output, read } = compile(
      projectOf(
        { test: 'tsc && cp src/old.js out-js/src && jest out-js' },
        {
          'tsconfig.json': tsconfig({ outDir: 'out-js', resolveJsonModule: true }, { include: ['src'] }),
          'src/a.ts': "export { n } from '../data.json';",
          'data.json': '{ "n": 1 }',
          'src/old.js': 'exports.old = 1;',
        },
      ),
    );
    output.snapshot.write('src/old.js', 'exports.old = 2;');
    output.update();
    expect(output.sourceOf('out-js/src/a.js')).toBe('src/a.ts');
    expect(['out-js/data.json', 'out-js/src/old.js'].map(read)).toEqual(['{ "n": 1 }', 'exports.old = 2;']);
    expect(['out-js/src/a.js', 'out-js/gone.test.js'].map((file) => output.isLeftOver(file))).toEqual([false, true]);
  });

  test('each referenced project goes to its own folder', () => {
    const { output } = compile(
      projectOf(
        { test: 'tsc -b test && jest out-js' },
        {
          'src/tsconfig.json': tsconfig({ composite: true, outDir: '../out-js/src' }),
          'test/tsconfig.json': tsconfig({ outDir: '../out-js/test' }, { references: [{ path: '../src' }] }),
          'test/a.test.ts': "export * from '../src/a';",
        },
      ),
    );
    expect(['src/a.ts', 'test/a.test.ts'].map((file) => output.outputOf(file))).toEqual([
      'out-js/src/a.js',
      'out-js/test/a.test.js',
    ]);
  });

  test('nothing is written through a link to the real files', () => {
    const project = projectOf(
      { test: 'tsc && cp src/a.ts node_modules/@types/node && jest node_modules/.out' },
      { 'tsconfig.json': tsconfig({ outDir: 'node_modules/.out' }), 'node_modules/.out/a.js': 'stale' },
    );
    expect(compile(project).read('node_modules/.out/a.js')).toContain('exports.a = 1');
    expect(fs.readFileSync(path.join(project.root, 'node_modules/.out/a.js'), 'utf8')).toBe('stale');
    expect(fs.readdirSync(path.join(project.root, 'node_modules/@types/node'))).toEqual(['index.d.ts']);
  });
});
