import { isObjectPattern, type Pattern } from '../../domain/calls/pattern.js';
import type { Case, Step, Target, Value } from '../explore/plan.js';
import { argumentOf } from '../explore/writes.js';
import type { AssertionContext } from './assertions.js';
import { typeOfArgument } from './call.js';
import { nameOf } from './values.js';

export interface WrittenArguments {
  declarations: string[];
  /** The code for each argument of the call under test. */
  args: string[];
  assertions: string[];
}

/** Keeps each argument that the call writes to in a variable, and asserts what it then holds. */
export function renderWrittenArguments(
  seen: Case,
  { subject, values }: AssertionContext,
  isFree: (name: string) => boolean,
): WrittenArguments {
  const step = seen.steps.at(-1) as Step;
  const { params } = subject.targets[step.target] as Target;
  const written: WrittenArguments = {
    declarations: [],
    args: step.args.map((arg) => values.given(arg)),
    assertions: [],
  };
  for (const [reader, change] of Object.entries<Pattern>(seen.state)) {
    const index = argumentOf(reader) ?? -1;
    const arg = step.args[index];
    if (!arg || !seen.checks.includes(`state:${reader}`)) continue;
    const wanted = params[index]?.name ?? 'input';
    const name = nameOf(arg) ?? (isFree(wanted) && !/^(result|error)$/.test(wanted) ? wanted : `${wanted}Given`);
    if (nameOf(arg) === undefined) {
      const hasOwnType = arg.kind === 'instance' || isListOfNumbers(arg) || values.builders.has(arg);
      const type = (arg.kind === 'object' && arg.type) || typeOfArgument(step, index, subject);
      written.declarations.push(`const ${name}${hasOwnType ? '' : `: ${type}`} = ${values.given(arg)};`);
      written.args[index] = name;
    }
    // Comparing the whole argument compiles even where its type lacks the field.
    const expected = values.expected(change, { subject: subject.variable });
    written.assertions.push(values.assert.that(name, { is: isObjectPattern(change) ? 'like' : 'equal', expected }));
  }
  return written;
}

function isListOfNumbers(value: Value): boolean {
  return value.kind === 'list' && value.items.some((item) => item.kind === 'plain' && typeof item.copy === 'number');
}
