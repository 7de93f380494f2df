import { expect, it } from 'vitest';
import { instrumentSource } from '../../../src/engine/instrument/source.js';
import { writeMutant } from '../../../src/engine/instrument/written-mutant.js';

const OPTIONS = {
  mutate: true as const,
  excludedMutators: [],
  firstMutantId: 0,
  childProbe: '',
  isPackage: () => true,
};
const instrument = (text: string) => instrumentSource('a.tsx', text, OPTIONS);
const squeezed = (code: string) => code.replace(/\s+/g, '');
const ANGULAR = "import { input, viewChild as child, Component } from '@angular/core';";

it.each([
  ['const a = FORM;', "import.meta.glob('./*.json', { eager: true })"],
  ['FORM, () => {});', "import.meta.hot?.accept(['./a.js']"],
  ['const a = FORM;', "new Worker(new URL('./w.js', import.meta.url), { type: 'module' })"],
  ['const a = FORM;', 'import(`./pages/${name}.js`)'],
  ['const a = FORM;', "require.context('./icons', true, /svg$/)"],
  ["import { vi } from 'vitest'; FORM", ";vi.mock('./a.js', () => ({ a: 1 }));"],
  [`${ANGULAR} class A { FORM }`, "a = input(0, { alias: 'b' });"],
  [`${ANGULAR} class A { FORM }`, "a = child.required('b');"],
  [`${ANGULAR} FORM class A {}`, "@Component({ providers: [provide('a')] })"],
  ["import * as core from '@angular/core'; class A { FORM }", "a = core.output({ alias: 'b' });"],
  ['FORM', 'let a = $state.raw(0);'],
  ['class A { FORM }', 'constructor() { this.a = $state(0); }'],
  ['FORM', "const a = withDefaults(defineProps(), { b: 'c' });"],
  ["import styled from 'styled-components/macro'; const a = FORM;", 'styled.div`color: red;`'],
  ["import { Trans } from '@lingui/react/macro'; const a = FORM;", '<Trans>{name(1 + 2)}</Trans>'],
  ["import { graphql } from 'react-relay'; const a = FORM;", 'graphql`query A { b }`'],
  ['FORM return 1 + 2; }', "async function a() { 'use server';"],
])('in %s leaves %s as written', async (around, form) => {
  const { code } = await instrument(around.replace('FORM', () => form.replace(/^;/, '')));
  expect(squeezed(code)).toContain(squeezed(form));
});

it.each([
  ['let a = $derived(b + c);', 'b - c'],
  [`${ANGULAR} class A { a = input(b + c); }`, 'b - c'],
  ["import { input } from './prompts.js'; input(0, b + c);", 'b - c'],
  ["import { send } from './relay.js'; send(b + c);", 'b - c'],
  ["new URL('/a', base);", '""'],
])('still mutates %s', async (text, replacement) => {
  const { mutants } = await instrument(text);
  expect(mutants.filter(({ ignored }) => !ignored).map((mutant) => mutant.replacement)).toEqual([replacement]);
});

it('adds no name that Svelte reserves', async () => {
  expect((await instrument('f(1 + 2);')).code).not.toMatch(/\$\w/);
});

it('makes no mutant in an in-source test, and gives no id twice', async () => {
  const text = "if (import.meta.vitest) { it('a', f); } export const a = b + c;";
  const { mutants, callSites, nextMutantId } = await instrument(text);
  expect(mutants.map(({ replacement }) => replacement)).toEqual(['b - c']);
  expect(nextMutantId).toBe(Number(mutants[0].id) + 1);
  expect(callSites).toEqual([]);
});

it.each([
  ['x = a && b && c;', 'a || b', 'x = (a || b) && c;'],
  ['x = c && !(a || b);', 'a || b', 'x = c && (a || b);'],
  ['f()\na && b && c()', 'a || b', 'f()\n0, (a || b) && c()'],
])('writes a mutant into %s with its meaning kept', async (text, replacement, expected) => {
  const { mutants } = await instrument(text);
  const mutant = mutants.find((candidate) => candidate.replacement === replacement)!;
  expect(writeMutant(text, mutant)).toBe(expected);
});
