import { expect, it } from 'vitest';
import { nameInTest } from '../../../src/findings/name-in-test.js';
import { parseCode, findAll, spanOf } from '../../../src/syntax/tree.js';

const HOME = 'test/__mocks__/auth.ts';
const MOCK = `const MockManager = jest.fn(function () { this.events = { add: jest.fn() }; });
MockManager.prototype.load = jest.fn();
export { MockManager as Manager };`;
const [ADD, LOAD] = ['this.events.add', 'MockManager.prototype.load'];

it.each([
  [LOAD, `import { Manager as M } from 'auth';`, { expression: 'M.prototype.load' }],
  [LOAD, `import * as auth from 'auth';`, { expression: 'auth.Manager.prototype.load' }],
  [
    LOAD,
    `import { Manager as M } from 'other';`,
    { expression: 'Manager.prototype.load', firstStep: 'import Manager' },
  ],
  [ADD, `import { Manager } from 'auth'; const own = new Manager();`, { expression: 'own.events.add' }],
  [ADD, `import { Manager } from 'auth';`, { expression: 'events.add', onInstanceOf: 'Manager' }],
])('names %s of a file in __mocks__ for a test with %s', (name, code, expected) => {
  const [mock, test] = [parseCode(HOME, MOCK), parseCode('a.test.ts', code)];
  const node = findAll(mock.program, (one) => one.type === 'CallExpression')[name === ADD ? 1 : 2]!;
  const site = { ...spanOf(node), node, name, file: HOME, kind: 'mock', isExpression: true };
  const found = nameInTest({ site, double: { name }, call: { callee: 'manager.member' } } as never, {
    file: 'a.test.ts',
    body: test.program,
    syntaxOf: (file) => (file === HOME ? mock : test),
    moduleOf: (specifier) => specifier,
  });
  expect(found).toEqual(expected);
});
