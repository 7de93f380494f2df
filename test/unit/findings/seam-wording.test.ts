import { expect, it } from 'vitest';
import { whatHappened } from '../../../src/findings/seam-wording.js';
import { parseCode } from '../../../src/syntax/tree.js';

it.each([
  ['note', 'note'],
  ['notes.filter((note) => note.isPublic).map((note) => note.text).join()', 'argument 2'],
])('names the left-out argument %s', (original, name) => {
  const mutant = { mutatorName: 'MissingArgument', original, start: 9, end: 9 + original.length };
  const difference = { change: 'arguments', expected: [1, 'hi'], actual: [1] };
  expect(whatHappened('mock', mutant, difference, parseCode('a.ts', `send(id, ${original})`))).toBe(
    `With ${name} left out, the mock did not get 'hi'`,
  );
});
