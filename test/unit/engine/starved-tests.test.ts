import { expect, it } from 'vitest';
import { copyValue } from '../../../src/domain/calls/copy.js';
import { starvedTests } from '../../../src/engine/schedule/starved-tests.js';

const answered = (value: unknown, threw = false) => ({
  ...{ test: 3, site: 's', from: 'f', args: [] },
  answer: { promised: false, threw, value: copyValue(value) },
});

it.each([
  ['an empty text', 'body', [answered('')], [3]],
  ['blank fields', { head: 'a' }, [answered({ head: '', base: undefined })], [3]],
  ['no items', [1], [answered([])], [3]],
  ['false', true, [answered(false)], []],
  ['zero', 5, [answered(0)], []],
  ['an instance', { id: 1 }, [answered(new (class Cart {})())], []],
  ['a failure', 'body', [answered(undefined, true)], []],
  ['data in one call', 'body', [answered(''), answered('text')], []],
  ['nothing, like the double', undefined, [answered(undefined)], []],
])('judges a test whose real code answers with %s', (_, canned, real, starved) => {
  expect(starvedTests([answered(canned)], real)).toEqual(starved);
});
