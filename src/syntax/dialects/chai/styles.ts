import type { ApiImport, AssertionStyle } from '../assertion-writer.js';
import { assertStyle, expectStyle, shouldStyle } from './write.js';

const EXPECT: ApiImport = { name: 'expect', module: 'chai', form: 'named' };

// A set-up file often makes `expect` and `should` global, so those two are told without an import.
export const chaiExpect: AssertionStyle = {
  package: 'chai',
  isUsedIn: (text) => text.includes('expect(') && /\)\s*\.(not\.)?to\s*\./.test(text),
  imports: [EXPECT],
  write: expectStyle,
};

export const chaiShould: AssertionStyle = {
  package: 'chai',
  isUsedIn: (text, specifiers) => text.includes('.should.') && !specifiers.includes('should'),
  imports: [{ name: 'should', module: 'chai/register-should.js', form: 'effect' }, EXPECT],
  write: shouldStyle,
};

export const chaiAssert: AssertionStyle = {
  package: 'chai',
  isUsedIn: (text, specifiers) =>
    specifiers.includes('chai') &&
    !specifiers.some((specifier) => /^(node:)?assert\b/.test(specifier)) &&
    /(?<![.\w])assert\./.test(text),
  imports: [{ name: 'assert', module: 'chai', form: 'named' }],
  write: assertStyle,
};
