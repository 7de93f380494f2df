import crypto from 'node:crypto';
import { expect, it } from 'vitest';
import { beginDraws, endDraws, noteGenerators, watchRandomness } from '../../../src/runtime/random.js';

watchRandomness();

function run<T>(seed: number | undefined, draw: () => T) {
  beginDraws(globalThis, seed);
  const drawn = draw();
  return { drawn, hasDrawn: endDraws() };
}

const choices = () => [Math.random(), crypto.randomInt(5, 2 ** 40), crypto.randomBytes(8).toString('hex')];

it('draws the same choices under one seed, and others under another or none', () => {
  expect(run(1, choices)).toEqual(run(1, choices));
  expect(run(1, choices).drawn).not.toEqual(run(2, choices).drawn);
  expect(run(undefined, choices).drawn).not.toEqual(run(undefined, choices).drawn);
});

it('keeps ids unique, and does not count them as draws', () => {
  const ids = () => [crypto.randomUUID(), crypto.randomBytes(16).toString('hex')];
  const runs = [run(1, ids), run(1, ids)];
  expect(new Set(runs.flatMap(({ drawn }) => drawn)).size).toBe(4);
  expect(runs[0].hasDrawn).toBe(false);
  expect(run(undefined, choices).hasDrawn).toBe(true);
  expect(run(1, () => new Set(Array.from({ length: 5000 }, Math.random)).size).drawn).toBe(5000);
});

it('seeds a generator that stays loaded, and lets it go its own way afterwards', () => {
  const faker = { state: 0, seed: (seed: number) => (faker.state = seed) };
  noteGenerators('/app/node_modules/@faker-js/faker/dist/index.js', { faker });
  expect(run(7, () => faker.state)).toEqual({ drawn: 7, hasDrawn: true });
  expect(faker.state).not.toBe(7);
});
