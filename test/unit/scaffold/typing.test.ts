import { expect, it } from 'vitest';
import { markUnchecked } from '../../../src/scaffold/typing.js';

/** The compiler objects to each `bad`. */
const mark = (code: string, errorCode = 2322) =>
  markUnchecked(
    code,
    [...code.matchAll(/bad/g)].map(({ index }) => ({ start: index, code: errorCode })),
  );

it.each([
  ['run(1, { a: bad, b: bad });', 'run(1, unchecked({ a: bad, b: bad }));'],
  ['new A(bad);', 'new A(unchecked(bad));'],
  ['run(bad());', 'run(unchecked(bad()));'],
  ['run(partial({ bad: 1 }));', 'run(unchecked({ bad: 1 }));'],
  ["fake('a', { ok: 1, inner: { bad: 2 } });", "fake('a', { ok: 1, inner: unchecked({ bad: 2 }) });"],
  ["fake('a', { bad });", "fake('a', unchecked({ bad }));"],
  ['const all = { bad: [1], ok: 2 };', 'const all = { bad: unchecked([1]), ok: 2 };'],
  ['function a() { return { bad: 1 }; }', 'function a() { return unchecked({ bad: 1 }); }'],
])('marks the smallest value at fault in `%s`', (code, marked) => {
  expect(mark(code)).toBe(marked);
});

it.each(['expect(bad);', 'run(unchecked(bad));', "it('a', () => { bad; });", 'bad;'])(
  'marks nothing in `%s`',
  (code) => {
    expect(mark(code)).toBeUndefined();
  },
);

it('does not hide an error that is no mismatch, such as an unknown name', () => {
  expect(mark('run(bad);', 2304)).toBeUndefined();
});
