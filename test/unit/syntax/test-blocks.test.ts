import { expect, it } from 'vitest';
import { findTestBlocks, testNamed } from '../../../src/syntax/test-blocks.js';
import { parseCode } from '../../../src/syntax/tree.js';

const blocks = findTestBlocks(
  parseCode(
    'a.js',
    `describe('till', () => {
      context('when open', () => { specify('sells', () => {}); });
      context.log('a logger', () => {});
      describe('drawer', async () => {
        await fixtures();
        describe('lock', () => { it('holds', () => {}); });
      });
    });`,
  ),
);

it("reads Mocha's context and specify, and no other call on a context", () => {
  expect(blocks.map(({ titles }) => titles.at(-1))).toEqual(['till', 'when open', 'sells', 'drawer', 'lock', 'holds']);
});

it.each([
  ['till > when open > sells', 'sells'],
  ['till > drawer > lock > holds', 'holds'],
  ['lock > holds', 'holds'],
  ['sells', undefined],
])('takes the name %j for the test %j', (name, title) => {
  expect(testNamed(blocks, name)?.titles.at(-1)).toBe(title);
});
