// The strict fakes of our support file, for a project that has no way to make fakes yet.
import MagicString from 'magic-string';
import { quote } from '../../domain/calls/render.js';
import { t } from '../../syntax/babel-types.js';
import { parseCode, spanOf, walk } from '../../syntax/tree.js';
import { splitMember, type FakeWriter } from './fake-writer.js';

export const supportFile: FakeWriter = {
  helpers: [],
  isStrict: true,
  answersByArguments: true,
  fn: (name, type) => `strict${type ? `<${type}>` : ''}(${name === undefined ? '' : quote(name)})`,
  object({ name, fields, type, isTyped }) {
    if (isTyped) return `fake(${quote(name)}, ${fields})`;
    return type ? `fake<${type}>(${quote(name)}, ${fields})` : withNamedMembers(fields, name);
  },
  partial: ({ fields }) => `partial(${fields})`,
  unchecked: (value) => `unchecked(${value})`,
  partOf: (type) => `Part<${type}>`,
  asMock: (path) => path,
  answer({ path, args, answers }) {
    const head = args ? `when(${[path, ...args].join(', ')})` : `whenever(${path})`;
    return [`${head}${answers.map(({ how, value }) => `.${how === 'runs' ? 'calls' : how}(${value})`).join('')};`];
  },
  callsTo: (mock) => `callsTo(${mock})`,
  renew: (path) => ({ before: [`makeStrict(${path}, ${quote(path)});`] }),
  stubMember: (path) => ({ before: [supportFile.setMember(...splitMember(path), `strict(${quote(path)})`)] }),
  freezeClock: (time, withTimers) => ({
    before: [`freezeClock(${quote(time)}${withTimers ? ', { timers: true }' : ''});`],
  }),
  fastForward: (promise) => `fastForward(${promise})`,
  thrownBy: (call) => `await errorOf(() => ${call})`,
  rejectionOf: (call) => `await errorOf(() => ${call})`,
  setMember: (holder, key, value) => `setMember(${holder}, ${quote(key)}, ${value});`,
};

/** Names each `strict()` in an object literal, as `fake()` would if the object had a type to give it. */
function withNamedMembers(literal: string, holder: string): string {
  const code = new MagicString(`(${literal})`);
  walk(parseCode('draft.ts', code.original).program, (node) => {
    if (!t.isObjectProperty(node) || !t.isIdentifier(node.key) || !t.isCallExpression(node.value)) return;
    if (!t.isIdentifier(node.value.callee, { name: 'strict' }) || node.value.arguments.length > 0) return;
    code.appendLeft(spanOf(node.value).end - 1, quote(`${holder}.${node.key.name}`));
  });
  return code.toString().slice(1, -1);
}
