// Answers that hold for certain arguments: `vi.when`, vitest-when, jest-when, and `calledWith` of `*-mock-extended`.
import type { Node } from '@babel/types';
import { dottedName, isCall, isMember, lastName, unwrap } from '../tree.js';
import type { AnswerKind, MockDialect } from './dialect.js';

const ANSWERS: [method: RegExp, how: AnswerKind][] = [
  [/^(thenReturn|(mock|default)ReturnValue)(Once)?$/, 'returns'],
  [/^(thenResolve|(mock|default)ResolvedValue)(Once)?$/, 'resolves'],
  [/^(thenReject|(mock|default)RejectedValue)(Once)?$/, 'rejects'],
  [/^thenThrow(Once)?$/, 'throws'],
  [/^(thenDo|(mock|default)Implementation)(Once)?$/, 'runs'],
];

export const when: MockDialect = {
  modules: [],
  readCall({ callee }) {
    const method = unwrap(callee);
    if (!isMember(method) || !isCall(unwrap(method.object))) return undefined;
    const name = lastName(method) ?? '';
    const how = answerKindOf(name);
    const on = how && mockBehind(method.object, false);
    return on ? { is: 'answer', on, how, isOnce: name.endsWith('Once') } : undefined;
  },
};

/** The `mock` of `when(mock).calledWith(1).thenReturn(2)` or `mock.calledWith(1)`. Nothing for any other chain. */
function mockBehind(chain: Node, hasCondition: boolean): Node | undefined {
  const link = unwrap(chain);
  if (isCall(link)) {
    const callee = unwrap(link.callee);
    if (['when', 'vi.when'].includes(dottedName(callee) ?? '')) {
      const [mock] = link.arguments;
      // In `when(store.find(1))` of ts-mockito, the argument is a call and not the mock.
      return mock && (hasCondition || !isCall(unwrap(mock))) ? mock : undefined;
    }
    const name = lastName(callee) ?? '';
    const isCondition = name === 'calledWith' || name === 'expectCalledWith';
    if (isMember(callee) && (isCondition || answerKindOf(name)))
      return mockBehind(callee.object, hasCondition || isCondition);
  }
  return hasCondition ? chain : undefined;
}

function answerKindOf(method: string): AnswerKind | undefined {
  return ANSWERS.find(([name]) => name.test(method))?.[1];
}
