import { expect, it } from 'vitest';
import { whyVersionIsUnknown } from '../../../src/engine/runners/adapters.js';
import { mocha } from '../../../src/engine/runners/mocha/adapter.js';

it.each(['9.2.0', '9.10.1', '10.0.0', '11.7.5'])('takes Mocha %s', (version) => {
  expect(whyVersionIsUnknown(mocha, version)).toBeUndefined();
});

it.each(['8.4.0', '9.1.4', '12.0.0-beta.1'])('refuses Mocha %s, and names the range', (version) => {
  expect(whyVersionIsUnknown(mocha, version)).toBe(`they know mocha 9.2 to 11, not ${version}`);
});
