import { argumentLists } from '../explore/later/curried.js';
import { RESULT_KINDS } from '../explore/later/kinds.js';
import type { Step, Target } from '../explore/plan.js';
import type { Subject } from '../model/classes.js';
import type { FileModel } from '../model/file-model.js';
import { renderRendering, typeOfHookArgument } from './react-hook.js';
import type { ValueWriter } from './values.js';

/** The expression that makes a step's call and reads its result. */
export function renderCall(
  step: Step,
  { subject, values }: { subject: Subject; values: ValueWriter },
  args = step.args.map((arg) => values.given(arg)),
): string {
  const target = subject.targets[step.target] as Target;
  if (target.hook) return renderRendering(target, args);
  const waited = (work: string): string => (target.usesTimers ? values.fakes.fastForward(work) : work);
  const call = renderBareCall(target, calleeOf(target, subject), args);
  const { reading } = step;
  const kind = RESULT_KINDS.find(({ name }) => name === reading?.kind);
  const read = reading && kind?.write(reading.isAwaitedFirst ? `(await ${waited(call)})` : call, reading, target);
  return step.promised ? waited(read ?? call) : (read ?? call);
}

/** The statement that lets a call finish what it has left running. */
export function renderWaiting({ goesOn }: Step, { usesTimers }: FileModel): string[] {
  return goesOn ? [`await new Promise((resolve) => ${usesTimers ? 'setImmediate' : 'setTimeout'}(resolve));`] : [];
}

/** Spells an argument's type by where it goes. */
export function typeOfArgument(step: Step, index: number, subject: Subject): string {
  const target = subject.targets[step.target] as Target;
  if (target.hook) return `NonNullable<${typeOfHookArgument(target, index)}>`;
  let [callee, position] = [`typeof ${calleeOf(target, subject)}`, index];
  for (const count of target.arities ?? []) {
    if (position < count) break;
    const { member, narrowed = `ReturnType<${callee}>` } = target.through ?? {};
    [callee, position] = [member ? `NonNullable<${narrowed}['${member}']>` : narrowed, position - count];
  }
  return `NonNullable<Parameters<${callee}>[${position}]>`;
}

function calleeOf({ callee, name, isSubject }: Target, { variable }: Subject): string {
  return callee ?? (isSubject ? variable : `${variable}.${name}`);
}

function renderBareCall(target: Target, callee: string, args: string[]): string {
  if (target.kind === 'constructor') return '';
  if (target.kind === 'getter') return callee;
  if (target.kind === 'setter') return `${callee} = ${args[0]}`;
  const lists = argumentLists(target, args).map((list, index, all) => {
    const isLeftOut = (position: number): boolean =>
      list[position] === 'undefined' &&
      target.params[all.slice(0, index).flat().length + position]?.isOptional === true;
    return list.slice(0, list.findLastIndex((_, position) => !isLeftOut(position)) + 1);
  });
  const [first = '', ...later] = lists.map((list) => `(${list.join(', ')})`);
  const { member, narrowed } = target.through ?? {};
  const made = narrowed ? `(${callee}${first} as ${narrowed})` : callee + first;
  return made + (member ? `.${member}` : '') + later.join('');
}
