// The runner's own mock functions, in object literals. The ways of the packages build on this one.
import { quote, renderFields } from '../../domain/calls/render.js';
import { answersInTurn } from '../../syntax/writing/answers-in-turn.js';
import { upperFirst } from '../model/names.js';
import { splitMember, type Answer, type FakeWriter, type Setting } from './fake-writer.js';

export function plainFakes({ style, runnerMajor, chainsPromises }: Setting): FakeWriter {
  const { write, isTypeScript } = style;
  const isNeeded = ({ how, value }: Answer): boolean => value !== '' || (how === 'resolves' && chainsPromises);
  const mocksFit = (style.apiModule === undefined && !write.imports) || write.importedMockFitsAnyFunction;
  return {
    helpers: [thrownBy(), withTimersRun(write.clock.next)],
    isStrict: false,
    answersByArguments: false,
    fn: () => write.mock(),
    object({ fields, type, isPartial, isTyped }) {
      if (mocksFit && !isPartial) return fields;
      if (type) return `${fields} as unknown as ${type}`;
      return isTyped ? `${fields} as never` : fields;
    },
    partial: ({ fields, type, isFlat }) => `${fields} as ${type ? `${isFlat ? '' : 'unknown as '}${type}` : 'never'}`,
    unchecked: (value) => `${value} as never`,
    partOf: (type) => `Partial<${type}>`,
    asMock: (path) => (isTypeScript ? `${write.asMock(path, runnerMajor())}${path.includes('?.') ? '?' : ''}` : path),
    answer({ path, mock, answers }) {
      if (!answers.some(isNeeded)) return [];
      const isOnce = answers.length > 1;
      const written = isClass(path) ? answers.map(asConstructor) : answers;
      return answersInTurn(
        write,
        mock,
        written.map(({ how, value }, call) => ({ how, value: value || 'undefined', isOnce, call })),
      );
    },
    callsTo: (mock) => write.callsTo(mock),
    renew(path) {
      return { before: [`${write.reset(this.asMock(path))};`] };
    },
    stubMember(path) {
      const [holder, key] = splitMember(path);
      const own = holder === 'globalThis' ? write.stubGlobal?.(quote(key), write.mock()) : undefined;
      if (own) return { before: [`${own.stub};`], after: [`${own.restore};`] };
      const real = `real${upperFirst(key)}`;
      return {
        once: [`const ${real} = ${holder}.${key};`],
        before: [this.setMember(holder, key, write.mock())],
        after: [`${holder}.${key} = ${real};`],
      };
    },
    freezeClock: (time, withTimers) => ({
      before: write.clock.freeze(`new Date(${quote(time)})`, withTimers, runnerMajor()),
      after: [`${write.clock.thaw};`],
    }),
    fastForward: (promise) => `withTimersRun(${promise})`,
    thrownBy: (call) => `thrownBy(() => ${call})`,
    setMember: (holder, key, value) =>
      `Object.assign(${holder}, ${key === value ? `{ ${key} }` : renderFields([[key, value]])});`,
  };
}

function isClass(path: string): boolean {
  return /(^|\.)[A-Z]\w*$/.test(path);
}

/** A mock that is called with `new` takes only an implementation, and no arrow function. */
function asConstructor(answer: Answer): Answer {
  if (answer.value === '' || (answer.how !== 'returns' && answer.how !== 'throws')) return answer;
  return {
    how: 'runs',
    value: `function construct() { ${answer.how === 'throws' ? 'throw' : 'return'} ${answer.value}; }`,
  };
}

function thrownBy(): FakeWriter['helpers'][number] {
  const code = `function thrownBy(act: () => unknown): unknown {
    try {
      act();
    } catch (error) {
      return error;
    }
    throw new Error('It did not throw.');
  }`;
  return { name: 'thrownBy', code };
}

function withTimersRun(fireNextTimer: string): FakeWriter['helpers'][number] {
  const code = `/** Fires the frozen timers, one after the other, until \`work\` is done. */
  async function withTimersRun<T>(work: Promise<T>): Promise<T> {
    let isDone = false;
    const markDone = () => {
      isDone = true;
    };
    work.then(markDone, markDone);
    for (let timer = 0; timer < 100 && !isDone; timer++) {
      for (let tick = 0; tick < 50; tick++) await Promise.resolve();
      if (!isDone) ${fireNextTimer};
    }
    return work;
  }`;
  return { name: 'withTimersRun', code };
}
