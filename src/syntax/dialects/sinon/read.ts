import type { File, Node } from '@babel/types';
import { dottedName, isCall, isMember, lastName, unwrap, type Call } from '../../tree.js';
import type { AnswerKind, MockCall } from '../dialect.js';
import { sinonFunctionOf } from './sandboxes.js';

const ANSWERS = new Map<string, AnswerKind>([
  ['returns', 'returns'],
  ['resolves', 'resolves'],
  ['rejects', 'rejects'],
  ['throws', 'throws'],
  ['throwsException', 'throws'],
  ['callsFake', 'runs'],
  ['returnsThis', 'self'],
]);
/** These answer with something that the test does not write down, or by running other code. */
const OPAQUE_ANSWER =
  /^(callThrough(WithNew)?|(returns|resolves|throws)Arg|resolvesThis|yields(Right|To)?(On)?(Async)?|callsArg(On)?(With)?(Async)?)$/;
const ON_ONE_CALL = /^on(First|Second|Third)?Call$/;
const SETTING = /^(withArgs|withExactArgs|resetHistory|usingPromise)$/;
/** Other libraries have methods of these names, so they count only in a chain that Sinon began. */
const SETTING_IN_CHAIN = /^(value|get|set|named|once|twice|thrice|never|exactly|atLeast|atMost|on)$/;
const NAME_OF_DOUBLE = /stub|spy|fake|mock/i;
/** `assert.throws(…)` and `promise.should.be.rejects(…)` give no answers. */
const ASSERTS = /(^|\.)(assert|strict|should|expect)(\.|$)|^t$/;

export function readCall(call: Call, file?: File): MockCall | undefined {
  const name = sinonFunctionOf(call.callee, file);
  return name === undefined ? readMethod(call, file) : readFunction(name, call);
}

export function isMockMethod(name: string): boolean {
  return /^((always|never)?[cC]alled(Once)?With\w*|called(Immediately)?(Before|After)|getCalls?)$/.test(name);
}

function readFunction(name: string, { arguments: args }: Call): MockCall | undefined {
  switch (name) {
    case 'stub':
    case 'spy':
      if (args.length >= 2) return { is: 'spy', isStubbed: name === 'stub', isFixed: name === 'spy' };
      if (name === 'spy') return { is: 'mock', isFixed: true, wraps: args[0] };
      return args[0] ? { is: 'library', wraps: args[0] } : { is: 'mock' };
    case 'fake':
      return { is: 'mock', isFixed: true, wraps: args[0] };
    case 'createStubInstance':
      return { is: 'library' };
    case 'replace':
    case 'define':
      return args.length === 3 ? { is: 'replacement' } : undefined;
    case 'restore':
    case 'reset':
    case 'resetBehavior':
    case 'verifyAndRestore':
      return { is: 'reset' };
    default: {
      const answer = name.startsWith('fake.') ? answerOf(name.slice('fake.'.length)) : undefined;
      return answer && { is: 'mock', isFixed: true, ...answer };
    }
  }
}

function readMethod(call: Call, file: File | undefined): MockCall | undefined {
  const callee = unwrap(call.callee);
  if (!isMember(callee)) return undefined;
  const [method, on] = [lastName(callee) ?? '', callee.object];
  if (method === 'expects')
    return call.arguments[0]?.type === 'StringLiteral'
      ? { is: 'mock', isOpaque: true, isExpectation: true }
      : undefined;
  const answer = answerOf(method);
  if (answer) return mayBeStub(on) ? { is: 'answer', on, ...answer, isOnce: isForOneCall(on) } : undefined;
  if (SETTING.test(method) || ON_ONE_CALL.test(method))
    return mayBeStub(on) ? { is: 'setting', on, isCondition: method === 'withArgs' } : undefined;
  if (SETTING_IN_CHAIN.test(method)) return isChain(on, file) ? { is: 'setting', on } : undefined;
  const resets =
    method === 'resetBehavior' || (/^(restore|reset)$/.test(method) && NAME_OF_DOUBLE.test(lastName(on) ?? ''));
  return resets ? { is: 'reset', on } : undefined;
}

function answerOf(method: string): { how: AnswerKind; isOpaque?: true } | undefined {
  const how = ANSWERS.get(method);
  return how ? { how } : OPAQUE_ANSWER.test(method) ? { how: 'runs', isOpaque: true } : undefined;
}

/** The result of another library's call is none: `client.on(Command).resolves(…)`, `z.function().returns(…)`. */
function mayBeStub(receiver: Node): boolean {
  const node = unwrap(receiver);
  if (!isCall(node)) return !ASSERTS.test(dottedName(node) ?? 'assert');
  // The file is not at hand for every reading, so a sandbox of any name counts here.
  return lastName(node.callee) === 'stub' || isChain(node, undefined);
}

function isChain(receiver: Node, file: File | undefined): boolean {
  const node = unwrap(receiver);
  return isCall(node) && readCall(node, file) !== undefined;
}

function isForOneCall(receiver: Node): boolean {
  const node = unwrap(receiver);
  return isCall(node) && ON_ONE_CALL.test(lastName(node.callee) ?? '');
}
