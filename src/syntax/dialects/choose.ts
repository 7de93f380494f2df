// Mocha and `node:test` leave mocks and assertions to libraries, so what to write is read off the project's tests.
import { sortBy } from '../../domain/collections.js';
import { chaiAssert, chaiExpect, chaiShould } from './chai/styles.js';
import type { AssertionStyle, MockDialect, MockWriter, WritableDialect } from './dialect.js';
import { DIALECTS } from './dialects.js';
import { nodeAssertStyle } from './node-assert/write.js';

/** Where the tests show none, the first that the project has is taken. */
const ASSERTION_STYLES: AssertionStyle[] = [chaiExpect, chaiShould, chaiAssert, nodeAssertStyle];

/** Reading a name takes a parse, so few files are asked. */
const NAMES_SAMPLED = 5;

/** Test blocks and module mocks are the runner's, whatever makes the mocks. */
const RUNNERS_OWN: (keyof MockWriter)[] = [
  'apiModule',
  'failingTest',
  'todo',
  'mockModule',
  'moduleMockFlag',
  'realExports',
  'defaultExportFields',
];

export interface Evidence {
  /** The test file that the code is for, if it exists. It outweighs all others. */
  own: TestText | undefined;
  /** The library that made the double which the code is about. */
  madeWith: MockDialect | undefined;
  others: () => TestText[];
  hasPackage: (name: string) => boolean;
}

export interface TestText {
  text: string;
  specifiers: string[];
  /** The name under which it imports the whole of a package. */
  nameOf: (specifier: string) => string | undefined;
}

/** The dialect to write under a runner whose default is `usual`. */
export function chooseDialect(usual: WritableDialect, evidence: Evidence): WritableDialect {
  const maker = evidence.madeWith?.writeWith && evidence.madeWith;
  if (!usual.writeWith && !maker) return usual;
  const library = maker ?? mostUsed([usual, ...DIALECTS.filter(({ writeWith }) => writeWith)], evidence) ?? usual;
  const assertions = mostUsed(ASSERTION_STYLES, evidence);
  const write =
    (assertions && library.writeWith?.(assertions, nameInTests(library, evidence))) ?? library.write ?? usual.write;
  const ofRunner = RUNNERS_OWN.map((key): [string, unknown] => [key, Reflect.get(usual.write, key)]);
  return { ...library, write: { ...write, ...Object.fromEntries(ofRunner) } };
}

/** What the tests call the library, such as `Sinon`, so that no file imports it twice. */
function nameInTests(library: MockDialect, { own, others }: Evidence): string | undefined {
  const specifier = library.package;
  if (specifier === undefined) return undefined;
  if (own && library.isUsedIn?.(own.text, own.specifiers)) return own.nameOf(specifier);
  const names = others()
    .filter(({ specifiers }) => specifiers.includes(specifier))
    .slice(0, NAMES_SAMPLED)
    .flatMap(({ nameOf }) => nameOf(specifier) ?? []);
  return sortBy(names, (name) => -names.filter((other) => other === name).length)[0];
}

function mostUsed<T extends Pick<MockDialect, 'package' | 'isUsedIn'>>(all: T[], evidence: Evidence): T | undefined {
  const usesOf = (library: T, tests: TestText[]): number =>
    tests.filter(({ text, specifiers }) => library.isUsedIn?.(text, specifiers)).length;
  return sortBy(
    all.filter((library) => library.package === undefined || evidence.hasPackage(library.package)),
    (library) => -usesOf(library, evidence.own ? [evidence.own] : []),
    (library) => -usesOf(library, evidence.others()),
  )[0];
}
