// The answers that a test file gives one double, as it spells them.
import type { File, Node } from '@babel/types';
import { sortBy } from '../domain/collections.js';
import type { TracedDouble } from '../findings/doubles.js';
import type { AnswerKind, MockWriter } from '../syntax/dialects/dialect.js';
import { readMockCall } from '../syntax/dialects/dialects.js';
import { dottedName, isCall, isMember, keyName, spanOf, unwrap, walk, type Call } from '../syntax/tree.js';

export interface WrittenAnswer {
  call: Call;
  /** The double, with whatever cast the file needs to treat it as a mock. */
  mock: Node;
  /** The double's dotted name there. Missing where the answer is chained to the call that makes it. */
  name: string | undefined;
  how: AnswerKind;
  isOnce: boolean;
  value: Node | undefined;
}

/** In the order in which they are given. `names` are further names of the double. */
export function writtenAnswers(ast: File, path: string, traced: TracedDouble, names: string[] = []): WrittenAnswer[] {
  const all: WrittenAnswer[] = [];
  walk(ast.program, (call) => {
    const read = readMockCall(call);
    if (read?.is !== 'answer' || !isCall(call)) return;
    const mock = startOfChain(read.on);
    all.push({ call, mock, name: nameOfMock(mock), how: read.how, isOnce: read.isOnce, value: call.arguments[0] });
  });
  const { site, double, call } = traced;
  const known = new Set([...names, double.name, call.callee]);
  // A module or an injector hands the double out under another name, so a member that no other holder has counts too.
  const namesakes = new Set(all.flatMap(({ name }) => (name?.split('.').at(-1) === call.name ? [name] : [])));
  if (namesakes.size === 1) for (const name of namesakes) known.add(name);
  const isAtSite = ({ start }: Node): boolean => site.file === path && start === site.start;
  return sortBy(
    all.filter(({ mock, name }) => isAtSite(mock) || (name !== undefined && known.has(name))),
    (answer) => spanOf(answer.call).end,
  );
}

/** The name of the method that gives the answer. */
export function setterOf({ call }: WrittenAnswer): Node {
  const callee = unwrap(call.callee);
  return isMember(callee) ? callee.property : callee;
}

/** Whether the code for a double, such as `vi.spyOn(a, 'b')`, gives the same double when it is written again. */
export function canBeRepeated(mock: Node, { refusesSecondSpy }: MockWriter): boolean {
  return !refusesSecondSpy || readMockCall(unwrap(mock))?.is !== 'spy';
}

function startOfChain(node: Node): Node {
  const read = readMockCall(node);
  return read && 'on' in read && read.on ? startOfChain(read.on) : node;
}

function nameOfMock(mock: Node): string | undefined {
  const node = unwrap(mock);
  if (isMember(node)) {
    const [holder, key] = [nameOfMock(node.object), keyName(node.property, node.computed)];
    return holder && key && `${holder}.${key}`;
  }
  if (!isCall(node)) return dottedName(node);
  const [first, key] = node.arguments;
  const kind = readMockCall(node)?.is;
  if (first && kind === 'cast') return nameOfMock(first);
  const holder = first && kind === 'spy' ? nameOfMock(first) : undefined;
  return holder && key?.type === 'StringLiteral' ? `${holder}.${key.value}` : undefined;
}
