import { quote } from '../../domain/calls/render.js';
import { groupBy, uniqueBy } from '../../domain/collections.js';
import type { FakeCall, Reply, Value } from '../explore/plan.js';
import type { Answer } from '../fakes/fake-writer.js';
import { nameOf, withParts, type ValueWriter } from './values.js';

/** Writes the statements that declare fakes and arrange their answers, each fake before its first use. */
export class Arranger {
  readonly lines: string[] = [];

  /** `declared` holds the names of the fakes that are in scope already. */
  constructor(
    private readonly values: ValueWriter,
    readonly declared: Set<string>,
    private readonly subject: string,
  ) {}

  /** `typeOf` spells the type of one of `values` by where it goes, for a fake whose own type has no name. */
  declare(values: Value[], typeOf: (index: number) => string | undefined = () => undefined): void {
    for (const part of values.flatMap(withParts)) {
      const name = nameOf(part);
      if (name === undefined || this.declared.has(name)) continue;
      this.declared.add(name);
      const needsType = part.kind === 'object' && part.isPartial && part.type === undefined && values.includes(part);
      this.lines.push(
        `const ${name} = ${this.values.define(needsType ? { ...part, type: typeOf(values.indexOf(part)) } : part, false)};`,
      );
    }
  }

  /** A command takes any arguments, because an assertion checks those. `exactly` holds it to its own. */
  arrange(calls: FakeCall[], exactly = false): void {
    const isLoose = ({ isCommand, isQuiet }: FakeCall): boolean =>
      !this.values.fakes.answersByArguments || (isCommand && (!exactly || isQuiet));
    for (const group of groupBy(calls, (call) =>
      isLoose(call) ? call.path : JSON.stringify([call.path, call.args]),
    ).values()) {
      const [first] = group;
      const isConstant = uniqueBy(group, ({ reply }) => JSON.stringify(reply)).length === 1;
      const replies = (isConstant ? [first] : group).map(({ reply }) => reply);
      for (const reply of replies) this.declare(valuesIn(reply), () => typeOfAnswer(first.path, reply));
      const args = first.args.map((arg) => this.values.expected(arg, { asArgument: true, subject: this.subject }));
      this.lines.push(
        ...this.values.fakes.answer({
          path: first.path,
          mock: this.values.mockAt(first.path),
          args: isLoose(first) ? undefined : args,
          answers: replies.map((reply) => this.answer(reply)) as [Answer],
        }),
      );
    }
  }

  private answer(reply: Reply): Answer {
    if ('message' in reply)
      return {
        how: reply.how,
        value: reply.error ? this.values.given(reply.error) : `new Error(${quote(reply.message)})`,
      };
    if (reply.how !== 'calls') return { how: reply.how, value: reply.value ? this.values.given(reply.value) : '' };
    const skipped = Array.from({ length: reply.index }, (_, index) => `_${index === 0 ? '' : index + 1}: unknown`);
    const type = `(${reply.args.length > 0 ? '...args: unknown[]' : ''}) => unknown`;
    const args = reply.args.map((arg) => this.values.given(arg)).join(', ');
    const params = [...skipped, `callback: ${type}`].join(', ');
    return { how: 'runs', value: `${reply.promised ? 'async ' : ''}(${params}) => callback(${args})` };
  }
}

function typeOfAnswer(path: string, { how }: Reply): string | undefined {
  if (how === 'calls' || /[?[]/.test(path)) return undefined;
  const returned = /(^|\.)[A-Z]\w*$/.test(path) ? `InstanceType<typeof ${path}>` : `ReturnType<typeof ${path}>`;
  return `NonNullable<${how === 'resolves' ? `Awaited<${returned}>` : returned}>`;
}

export function valuesIn(reply: Reply): Value[] {
  return reply.how === 'calls' ? reply.args : 'value' in reply && reply.value ? [reply.value] : [];
}
