import { expect, it } from 'vitest';
import { findIgnores } from '../../../src/findings/ignores.js';
import { parseCode } from '../../../src/syntax/tree.js';

const ignoresIn = (...lines: string[]) => findIgnores(parseCode('a.ts', lines.join('\n')), lines.join('\n'));

it('covers the whole statement below, and no more', () => {
  expect(
    ignoresIn('before();', '  // tdd-ignore: end to end ', '', 'const a = {', '  b: 1,', '};', 'after();'),
  ).toEqual([{ reason: 'end to end', line: 2, firstLine: 4, lastLine: 6 }]);
});

it('covers one member of an object', () => {
  expect(ignoresIn('const a = {', '  /** tdd-ignore why */', '  b: 1,', '  c: 2,', '};')).toEqual([
    { reason: 'why', line: 2, firstLine: 3, lastLine: 3 },
  ]);
});

it('covers only its own line when it ends one, or when nothing follows', () => {
  expect(ignoresIn('first();', 'mock(); // tdd-ignore: here', 'next();', '// tdd-ignore')).toEqual([
    { reason: 'here', line: 2, firstLine: 2, lastLine: 2 },
    { reason: '', line: 4, firstLine: 4, lastLine: 4 },
  ]);
});

it('passes over other comments and strings', () => {
  expect(ignoresIn('// see tdd-ignore: no', '// tdd-ignored: no', "'// tdd-ignore: no';")).toEqual([]);
});
