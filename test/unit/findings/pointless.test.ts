import { expect, test } from 'vitest';
import { whyPointless } from '../../../src/findings/pointless.js';
import { matchersFor } from '../../../src/syntax/dialects/jest-like/call-matchers.js';
import { parseCode } from '../../../src/syntax/tree.js';

const ABSENT = { is: 'undefined', text: 'undefined' };
const CLIENT = { is: 'object', class: 'Client', fields: {} };

function reasonFor(code, original, mutatorName, expected, actual, isNew = false, more = {}) {
  const start = code.indexOf(original);
  return whyPointless({
    mutant: { mutatorName, start, end: start + original.length },
    difference: { change: 'arguments', expected, actual },
    callee: 'double',
    isNew,
    source: parseCode('a.ts', code),
    test: parseCode('a.test.ts', ''),
    ...more,
  });
}

test.each([
  ['{ return new Client() }', true, true],
  ['{ const url = base(); return new Client(url) }', true, true],
  ['{ return new Client() }', false, false],
  ['{ if (cached) return cached; return new Client() }', true, false],
  ['{ return total() }', true, false],
])('emptying %s, for a constructor: %s, is wiring: %s', (body, isNew, isWiring) => {
  expect(reasonFor(`const make = () => ${body};`, body, 'BlockStatement', [CLIENT], [ABSENT], isNew)).toBe(
    isWiring ? 'a factory only hands a collaborator to a constructor that the test replaces' : undefined,
  );
});

test.each([
  ['this.storage.get(KEY); this.storage.save(KEY, 1)', true],
  ['localStorage.getItem(KEY); localStorage.setItem(KEY, 1); localStorage.removeItem(KEY)', true],
  ['storage.get(KEY)', false],
  ['storage.save(KEY, 1)', false],
  ['storage.get(KEY); cache.set(KEY, 1)', false],
  ['storage.get(KEY); storage.save(KEY, 1); send(KEY)', false],
  ['headers.get(KEY); headers.set(KEY, 1)', false],
])('the key in %s may be any: %s', (uses, isFree) => {
  const code = `export const KEY = 'last' as const; function sync() { ${uses} }`;
  expect(reasonFor(code, "'last'", 'StringLiteral', ['last'], [''])).toBe(
    isFree ? 'the code saves and reads under this one constant, so any key would do' : undefined,
  );
});

test('advice pins an empty text only where it is the point', () => {
  const keys = { is: 'object', fields: { secret: '' } };
  const adviceFor = (change, expected, actual) =>
    matchersFor([{ change, index: 0, expectedCount: 1, expected, actual }])[0];
  expect(adviceFor('arguments', [5, '', keys, 'eur'], [6, '', keys, 'eur'])).toBe(
    "toHaveBeenCalledWith(5, expect.anything(), expect.anything(), 'eur')",
  );
  expect(adviceFor('arguments', [''], ['x'])).toBe("toHaveBeenCalledWith('')");
  expect(adviceFor('missing', [''])).toBe("toHaveBeenCalledWith('')");
});

const FUNCTION = { is: 'opaque', text: 'function' };

test.each([
  ['config.onInit', 'Client', { start: FUNCTION }, true],
  ['callback', 'Socket', { _events: null }, true],
  ['config.onInit', 'Order', {}, false],
  ['config.onInit', undefined, { start: FUNCTION }, false],
  ['s3.send', 'PutCommand', { serialize: FUNCTION }, false],
])('a change that %s sees deep in a %s with %o is incidental: %s', (callee, name, own, isIncidental) => {
  const sent = (key) => [{ is: 'object', class: name, fields: { ...own, input: { is: 'object', fields: { key } } } }];
  expect(reasonFor("run('a')", "'a'", 'StringLiteral', sent('a'), sent(''), false, { callee })).toBe(
    isIncidental ? 'only the inner state of an instance that a hook is handed changes' : undefined,
  );
});

test.each([
  ['function run({ plugins = [] }) {}', true],
  ['run(plugins ?? ([] as string[]))', true],
  ['const plugins = []', false],
  ['run(plugins ?? load([]))', false],
])('an extra call for the placeholder in %s is pointless: %s', (code, isPointless) => {
  const extra = { difference: { change: 'extra', actual: ['Stryker was here'] } };
  expect(reasonFor(code, '[]', 'ArrayDeclaration', [], [], false, extra)).toBe(
    isPointless ? 'the value is an empty default that the test never set' : undefined,
  );
});

test.each([
  ['const os = process.env.OS; save(`go-${os}`)', 'go-undefined', '', true],
  ["save('go-' + process.env.OS!)", 'go-undefined', '', true],
  ['save(`go-${process.env.OS}`)', 'go-linux', '', false],
  ['save(`go-${process.env.OS}`)', 'go-undefined', 'delete process.env.OS', false],
  ['if (process.env.OS) save(`go-${name}`)', 'go-undefined', '', false],
])('%s sends %s under the test "%s", which is a leak: %s', (code, sent, testCode, isLeak) => {
  const more = { test: parseCode('a.test.ts', testCode) };
  expect(reasonFor(code, 'save', 'StringLiteral', [sent], [''], false, more)).toBe(
    isLeak ? 'the text holds "undefined", and the test does not set OS' : undefined,
  );
});

test.each([
  [{ is: 'object', fields: {} }, ABSENT, true],
  [{ is: 'object', fields: { path: '/a' } }, ABSENT, false],
  [[], ['b'], false],
])('a namesake that turns %j into %j only swaps placeholders: %s', (sent, instead, isPointless) => {
  expect(reasonFor('join(host.homeUri)', 'host.homeUri', 'WrongArgument', [sent], [instead])).toBe(
    isPointless ? 'the test gives the value an empty placeholder, and its namesake nothing' : undefined,
  );
});
