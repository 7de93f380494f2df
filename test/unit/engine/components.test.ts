import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { instrumentSource } from '../../../src/engine/instrument/source.js';
import { writeMutant } from '../../../src/engine/instrument/written-mutant.js';
import { importGraphOf } from '../../../src/project/import-graph.js';
import { rolesIn } from '../../../src/project/roles.js';
import { checkSource } from '../../../src/scaffold/scaffold.js';
import { onlyScripts, scriptsIn } from '../../../src/syntax/component-scripts.js';
import { Program } from '../../../src/types/program.js';
import { seamMutantsAt } from '../../../src/types/seams/seam-mutants.js';
import { folderWith } from '../../support/folder.js';

const OPTIONS = { mutate: true, excludedMutators: [], firstMutantId: 10, childProbe: '', isPackage: () => false };
const instrument = (file, text) => instrumentSource(file, text, OPTIONS);
const codeOfScripts = (file, text) => scriptsIn(file, text).map(({ start, end }) => text.slice(start, end));

describe('the scripts of a component', () => {
  it.each([
    ['a.vue', '<script lang="ts">A</script><script setup lang="ts" generic="T extends B<C>">B</script >', ['A', 'B']],
    ['a.vue', '<!-- <script>x</script> --><template><textarea /><Title /></template><script>A</script>', ['A']],
    ['a.vue', '<template><p>{{ a<b }}</p><script>x</script></template><docs><script>x</script></docs>', []],
    ['a.vue', '<script src="./a.js"></script><script setup />', []],
    ['a.svelte', '<svelte:head><script>x</script></svelte:head>{#if a <b}<p>c</p>{/if}<script>A</script>', ['A']],
    ['a.svelte', '<script type="application/ld+json">{}</script><script context="module">A</script>', ['A']],
    ['a.svelte', "<script module>A</script><script>B</script>{@html '<script>x</script>'}", ['A', 'B']],
  ])('in %s: %s', (file, text, expected) => {
    expect(codeOfScripts(file, text)).toEqual(expected);
  });

  it('keep their offsets and lines when the rest is blanked', () => {
    const words = fc.string({ unit: fc.constantFrom('a', ' ', '\n', '\r\n', '😀', '&amp;', '>') });
    const keepsPlaces = (before, code, after) => {
      const text = `<p>${before}</p><script>${code}</script>${after}`;
      const blanked = onlyScripts(text, scriptsIn('a.svelte', text));
      const lengthsOf = (whole) => whole.split('\n').map(({ length }) => length);
      expect(lengthsOf(blanked)).toEqual(lengthsOf(text));
      expect(blanked.trim()).toBe(code.trim());
    };
    fc.assert(fc.property(words, words, words, keepsPlaces), { seed: 1 });
  });
});

describe('instrumenting a component', () => {
  const text = `<template><p>{{ 1 + 2 }}</p></template>
<script lang="ts">import { send } from './api'; export const a: string = 'A' // end</script>
<script setup lang="ts">import { send } from './api'; send(a + 1);</script>`;

  it('places mutants where the file has them, each behind a switch of its own', async () => {
    const { mutants, code, callSites } = await instrument('a.vue', text);
    expect(mutants.map(({ id, location }) => [id, location.start])).toEqual([
      ['10', { line: 2, column: 74 }],
      ['11', { line: 3, column: 60 }],
    ]);
    expect(writeMutant(text, mutants[1])).toBe(text.replace('a + 1', 'a - 1'));
    expect(callSites).toMatchObject([{ callee: 'send', line: 3, importedFrom: './api' }]);
    const [module, setup] = codeOfScripts('a.vue', code);
    expect(code).toMatch(/^<template><p>{{ 1 \+ 2 }}<\/p><\/template>\n<script lang="ts">/);
    expect(module).toMatch(/stryMutAct_9fa48\("0"\)[^]*function __tddProbe/);
    expect(setup).toContain('stryMutAct_9fa48("1")');
    expect(setup).not.toContain('function __tddProbe');
  });

  it.each([
    ['a.vue', "const S = 's', T = 't'; const { a = 'a' } = defineProps({ b: { default: S } });", ["'t'"]],
    ['a.svelte', "export let a = 'a'; $: b = a + 'b'; $: if (a) go('c'); $store = 'd';", ["'a'", "'d'"]],
    ['a.svelte', "let { a = 'a' } = $props(); const b = $derived(a + 1); $inspect('c').with(log);", ["'a'", 'a + 1']],
  ])('leaves alone what the compiler of %s reads in %s', async (file, script, expected) => {
    const { mutants } = await instrument(file, `<script setup>${script}</script>`);
    expect(mutants.filter(({ ignored }) => !ignored).map(({ original }) => original)).toEqual(expected);
  });

  it('leaves one without a script as it is, and refuses a script in another language', async () => {
    expect(await instrument('a.vue', '<template />')).toMatchObject({ code: '<template />', mutants: [] });
    await expect(instrument('a.vue', '<script lang="coffee">a = -> 1</script>')).rejects.toThrow('is in "coffee"');
  });
});

describe('a project with components', () => {
  const pay = `<p>Pay</p><script lang="ts">import { charge } from './api';
let netCents = 1, grossCents = 2; const answer = charge(netCents);</script>`;
  const project = folderWith({
    'tsconfig.json': '{ "compilerOptions": { "strict": true, "lib": ["es5"], "types": [] } }',
    'src/api.ts': 'export const charge = (cents: number): number => cents;',
    'src/Pay.svelte': pay,
    'src/Pay.test.svelte': '',
    'src/Pay.stories.svelte': '',
    'src/Page.vue': '<template><Card /></template>',
  });

  it('counts them as source, but for those of tests and stories', () => {
    const files = ['src/Pay.svelte', 'src/Page.vue', 'src/Pay.test.svelte', 'src/Pay.stories.svelte'];
    expect(files.map((file) => rolesIn(project)(file))).toEqual(['source', 'source', 'test', 'other']);
  });

  it('reads their types', async () => {
    const [call] = (await instrument('src/Pay.svelte', pay)).callSites;
    const seams = seamMutantsAt(await Program.load(project.root, [call.file]), call, pay);
    expect(seams.map((seam) => writeMutant(pay, seam))).toEqual([pay.replace('(netCents)', '(grossCents)')]);
  });

  it('lets a Vue component load any file where imports are automatic', () => {
    const withNuxt = { ...project, manifest: { devDependencies: { nuxt: '4' } } };
    expect([...importGraphOf(project).reach(['src/Page.vue'])]).toEqual(['src/Page.vue']);
    expect(importGraphOf(withNuxt).reach(['src/Page.vue'])).toContain('src/api.ts');
  });

  it('refuses to scaffold one', () => {
    expect(() => checkSource(project, project.root, 'src/Page.vue')).toThrow('src/Page.vue is a component');
  });
});
