import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { matchersFor } from '../src/syntax/dialects/jest-like/call-matchers.js';
import { ExpectedCalls } from '../src/domain/calls/compare.js';
import { fits, maskLike, merge } from '../src/domain/calls/pattern.js';
import { quote, renderExpected } from '../src/domain/calls/render.js';
import { copyValue } from '../src/domain/calls/copy.js';

fc.configureGlobal({ seed: 20_261_220, numRuns: 300 });

const { value: data } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.integer(),
      fc.boolean(),
      fc.bigInt(),
      fc.constant(null),
      fc.date({ noInvalidDate: true }),
    ),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom('id', 'a-b', 'name', "it's"), tie('value'), { noNullPrototype: true }),
  ),
}));
const evaluate = (code: string, mock?: unknown) => new Function('expect', 'mock', `return ${code}`)(expect, mock);
const callWith = (...args: unknown[]) => ({
  test: 0,
  site: 'site',
  from: 'from',
  args: args.map((arg) => copyValue(arg)),
});

describe('copying', () => {
  it('runs none of the value’s code, and survives cycles', () => {
    const touch = vi.fn();
    const value = { proxy: new Proxy({}, { ownKeys: touch, get: touch }), toJSON: touch, self: {} };
    Object.defineProperty(value, 'getter', { get: touch, enumerable: true });
    value.self = value;
    expect(renderExpected(copyValue(value))).toBe(
      '{ proxy: expect.anything(), toJSON: expect.any(Function), self: expect.anything() }',
    );
    expect(touch).not.toHaveBeenCalled();
  });

  it('is bounded in size', () => {
    expect(JSON.stringify(copyValue(Array(1e6).fill('x'.repeat(1e5)))).length).toBeLessThan(200_000);
  });
});

describe('rendering', () => {
  it('writes code that gives the value back', () => {
    fc.assert(fc.property(data, (value) => void expect(evaluate(renderExpected(copyValue(value)))).toEqual(value)));
  });

  it('keeps any text on one line, free of control characters', () => {
    fc.assert(fc.property(fc.string({ unit: 'binary' }), (text) => !/[\p{Cc}\u2028\u2029]/u.test(quote(text))));
  });
});

describe('masking', () => {
  it('gives a pattern that both values fit', () => {
    fc.assert(
      fc.property(data, data, (a, b) => {
        const pattern = merge(copyValue(a), copyValue(b));
        return fits(pattern, copyValue(a)) && fits(pattern, copyValue(b));
      }),
    );
  });

  it('never sees a difference in a clean run that it has taken in', () => {
    const run = fc
      .array(fc.array(data, { maxLength: 2 }), { maxLength: 3 })
      .map((calls) => calls.map((args) => callWith(...args)));
    fc.assert(
      fc.property(run, run, (first, second) => {
        const expected = new ExpectedCalls(first, ({ site }) => site);
        expected.widen(second);
        expect([...expected.differences(first), ...expected.differences(second)]).toEqual([]);
      }),
    );
  });
});

it('advises an assertion that the clean call passes and the changed one fails', () => {
  fc.assert(
    fc.property(data, data, (clean, changed) => {
      const [difference] = new ExpectedCalls([callWith(clean)], ({ site }) => site).differences([callWith(changed)]);
      fc.pre(difference !== undefined);
      const assertOn = (value: unknown) => () => {
        const mock = vi.fn();
        mock(value);
        evaluate(`expect(mock).${matchersFor([difference])[0]}`, mock);
      };
      expect(assertOn(clean)).not.toThrow();
      expect(assertOn(changed)).toThrow();
    }),
  );
});

it.each([
  ['a trailing undefined', [1, undefined], [2, undefined]],
  ['an error within an object', [{ e: new Error('a') }], [{}]],
  ['an instance without fields', [new URL('https://example.com')], []],
  ['an error that gained a field', [new Error('a')], [Object.assign(new Error('a'), { code: 1 })]],
  ['an object that gained a null', [{ text: 'a'.repeat(50) }], [{ text: 'a'.repeat(50), by: null }]],
])('advises an assertion that holds for %s', (_, clean, changed) => {
  const expected = new ExpectedCalls([callWith(...clean)], ({ site }) => site);
  const [matcher] = matchersFor(expected.differences([callWith(...changed)]));
  const assertOn = (args: unknown[]) => () => {
    const mock = vi.fn();
    mock(...args);
    evaluate(`expect(mock).${matcher}`, mock);
  };
  expect(assertOn(clean)).not.toThrow();
  expect(assertOn(changed)).toThrow();
});

it('advises whole words of a long text, even where no one part tells all mutants apart', () => {
  const filler = 'and so on '.repeat(30);
  const text = (first: string, last: string) => `Review the following ${first} changes carefully ${filler}${last}`;
  const clean = new ExpectedCalls([callWith(text('staged', 'Thanks'))], ({ site }) => site);
  const [first, last] = [text('', 'Thanks'), text('staged', '')].flatMap((sent) => clean.differences([callWith(sent)]));
  expect(matchersFor([first, last])[0]).toBe(
    "toHaveBeenCalledWith(expect.stringContaining('Review the following staged changes carefully'))",
  );
});

it('shows what a mutant sent with the same holes as the clean runs', () => {
  const clean = merge(copyValue({ id: 'a', at: 1, cents: 5 }), copyValue({ id: 'b', at: 2, cents: 5 }));
  expect(maskLike(clean, copyValue({ id: 'c', at: null, cents: 4 }))).toMatchObject({
    fields: { id: { is: 'masked', type: 'string' }, at: null, cents: 4 },
  });
});
