// The spellings that Vitest took over from Jest.
import type { Node } from '@babel/types';
import { dottedName, hasNode, isMember, keyName, unwrap, type Call } from '../../tree.js';
import type { AnswerKind, Assertion, MockCall, MockDialect, ModuleMockOptions } from '../dialect.js';

export const SHARED_API: Record<string, MockCall> = {
  fn: { is: 'mock' },
  spyOn: { is: 'spy', isStubbed: false },
  mock: { is: 'module-mock', isHoisted: true },
  doMock: { is: 'module-mock', isHoisted: false },
  unmock: { is: 'module-unmock' },
  mocked: { is: 'cast' },
  resetAllMocks: { is: 'reset' },
  restoreAllMocks: { is: 'reset' },
};

const ANSWERS = new Map<string, AnswerKind>([
  ['mockReturnValue', 'returns'],
  ['mockResolvedValue', 'resolves'],
  ['mockThrow', 'throws'],
  ['mockRejectedValue', 'rejects'],
  ['mockImplementation', 'runs'],
  ['mockReturnThis', 'self'],
]);

const CALL_MATCHERS: [matcher: RegExp, checks: Assertion['checks']][] = [
  [/^to(HaveBeen|Be)Called$/, 'called'],
  [/^to(HaveBeen|Be)Called(Once|Times)$/, 'count'],
  [/Called(ExactlyOnce)?With$/, 'arguments'],
];

/** `importActual`, `importOriginal`, `{ spy: true }` and the names that people give to what those load. */
const NAME_OF_REAL_EXPORTS = /Actual|Original|^spy$/;

/** What Vitest and Jest read alike. `api` lists the functions of the object that goes by one of `holders`. */
export function sharedReader(holders: string[], api: Record<string, MockCall>): Omit<MockDialect, 'modules'> {
  return {
    apiNames: [...holders, 'expect'],
    readCall: (call) => readCall(call, holders, api),
    readAssertion: readExpect,
    readModuleMock,
    isMockMethod: (name) => /^mock[A-Z]/.test(name),
  };
}

/** Reads a call of one of `api`'s functions on one of `holders`, such as `vi.fn()`, or a method of a mock. */
function readCall(call: Call, holders: string[], api: Record<string, MockCall>): MockCall | undefined {
  const callee = unwrap(call.callee);
  if (!isMember(callee)) return undefined;
  const name = keyName(callee.property, callee.computed) ?? '';
  const on = callee.object;
  if (Object.hasOwn(api, name) && holders.includes(dottedName(on) ?? '')) return api[name];
  const isOnce = name.endsWith('Once');
  const how = ANSWERS.get(isOnce ? name.slice(0, -'Once'.length) : name);
  if (how) return { is: 'answer', on, how, isOnce };
  if (name === 'mockReset' || name === 'mockRestore') return { is: 'reset', on };
  return name === 'mockClear' || name === 'mockName' ? { is: 'setting', on } : undefined;
}

/** Reads `expect(subject).not.matcher(expected)`, awaited or not. */
export function readExpect(expression: Node): Assertion | undefined {
  const outer = expression.type === 'AwaitExpression' ? expression.argument : expression;
  const words: string[] = [];
  let node = outer.type === 'CallExpression' && isMember(outer.callee) ? outer.callee : outer;
  for (; isMember(node); node = node.object) words.unshift(keyName(node.property, node.computed) ?? '');
  if (
    node.type !== 'CallExpression' ||
    !['expect', 'expect.soft', 'expect.poll'].includes(dottedName(node.callee) ?? '')
  )
    return undefined;
  const [subject] = node.arguments;
  const checks = CALL_MATCHERS.find(([matcher]) => matcher.test(words.at(-1) ?? ''))?.[1] ?? 'value';
  const expected = outer.type === 'CallExpression' && outer !== node ? outer.arguments : [];
  return subject && { subject, checks, isModified: words.length > 1, expected };
}

function readModuleMock({ arguments: [, ...rest] }: Call): ModuleMockOptions {
  const keepsRealExports = (node: Node): boolean =>
    node.type === 'SpreadElement' ||
    node.type === 'RestElement' ||
    (node.type === 'Identifier' && NAME_OF_REAL_EXPORTS.test(node.name));
  return {
    isVirtual: rest
      .slice(1)
      .some((options) => hasNode(options, (node) => node.type === 'Identifier' && node.name === 'virtual')),
    mayKeepRealExports: rest.some((argument) => hasNode(argument, keepsRealExports)),
  };
}
