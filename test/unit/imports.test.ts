import { describe, expect, it } from 'vitest';
import { readOutline, specifiersIn, usesTestApi } from '../../src/syntax/imports.js';

describe('specifiersIn', () => {
  it.each([
    ['a.js', "import { page } from './orders.$id.js';", ['./orders.$id.js']],
    ['a.ts', "export * from 'a'; export {} from 'b'; import c = require('c'); let d: import('d').D;", [...'abcd']],
    ['a.js', "import { a } from 'a'; export { a }; export { b } from 'b';", [...'ab']],
    ['a.cjs', "require('a'); import(`b`); createRequire(url)('c'); return;", [...'abc']],
    ['a.js', "jest.mock('a'); jest.requireActual('b'); v.importActual('c'); server.mock('/d');", [...'abc']],
    ['a.js', "// import 'a'\nconst text = `require('b')`; Array.from('c'); <p>from 'd'</p>;", []],
    ['a.js', "// @flow\nimport type { A } from 'a'; const b: ?{| b: A |} = require('b');", [...'ab']],
    ['a.vue', `<script lang="ts" generic="T extends A<B>">import 'a'; // import 'x'\n</script>`, ['a']],
    ['a.vue', `<script src="a"></script><img :src="require('b')">`, [...'ab']],
    ['a.svelte', "<script>import 'a';</script>{#await import('b')}{/await}", [...'ab']],
    ['a.astro', "---\nimport 'a';\n---\n<script>import 'b';</script>", [...'ab']],
    ['a.mdx', "import {\n  A,\n} from 'a';\n\n# Title", ['a']],
  ])('reads %s: %s', (file, text, specifiers) => {
    expect(specifiersIn(text, file)).toEqual(specifiers);
    expect(readOutline(text, file).hasComputedImport).toBe(false);
  });

  it('reads a text without a name, in any of the languages', () => {
    expect(specifiersIn("import 'a'; const b = <B>c;")).toEqual(['a']);
    expect(specifiersIn("import 'a'; const b: B = <b>from 'c'</b>;")).toEqual(['a']);
  });
});

describe('readOutline', () => {
  it.each([
    'import(name);',
    'require(`./${name}`);',
    "require('./' + name);",
    "import.meta.glob('./*.js');",
    "require.context('.');",
    'jest.requireActual(name);',
    'const = ;',
  ])('says that this may load anything: %s', (text) => {
    expect(readOutline(text, 'a.js').hasComputedImport).toBe(true);
  });

  it.each(['', '// require'])('tells names and types alike with and without a tree %s', (tail) => {
    const text = `import type A from 'a'; import { type B, c as d } from 'b'; import * as e from 'e'; import 'f';
      export type { G } from 'g'; export * from 'h'; ${tail}`;
    expect(readOutline(text).imports.map(({ names, isTypeOnly }) => [names, isTypeOnly])).toEqual([
      [['default'], true],
      [['B', 'c'], false],
      [['*'], false],
      [[], false],
      [['G'], true],
      [['*'], false],
    ]);
  });

  it('tells module syntax from CommonJS', () => {
    expect(readOutline('export const a = 1;', 'a.js').hasModuleSyntax).toBe(true);
    expect(readOutline("exports.a = `\nimport 'b'`; import('c');", 'a.js').hasModuleSyntax).toBe(false);
  });
});

it.each([
  ["import { it } from 'node:test';", true],
  ["const sinon = require('sinon');", true],
  ["const fake = { name: 'a', send: vi.fn() };", true],
  ["const template = `\nimport { vi } from 'vitest';\nvi.fn();`;", false],
  ['options.fn();', false],
])('usesTestApi(%j) is %s', (text, expected) => {
  expect(usesTestApi(text, 'a.ts')).toBe(expected);
});
