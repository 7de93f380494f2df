import { quote } from '../../domain/calls/render.js';
import type { HookEvent, HookPlan, HookRun, Step, Target } from '../explore/plan.js';
import { nameOf, type ValueWriter } from './values.js';

/** Renders a hook and lets the step's events happen. `ofResult` asserts its last result, and `others` assert the rest. */
export function renderHookRun(
  { callee, params, hook }: Target,
  step: Step,
  values: ValueWriter,
  ofResult: string | undefined,
  others: string[],
): [acting: string[], asserting: string[]] {
  const { renderHook, act, waitFor } = hook as HookPlan;
  const { events, settles, cleansUp } = step.hook as HookRun;
  const changed = events.find(({ param }) => param !== undefined)?.param;
  const given = step.args.map((arg) => values.given(arg));
  // An object written into the call would be a new one at each render, and set off the effects that depend on it.
  const hoisted = step.args.map((arg) => !/^(plain|named)$/.test(arg.kind) && nameOf(arg) === undefined);
  const args = given.map((code, index) => (hoisted[index] || index === changed ? params[index]?.name : code));
  const constants = given.flatMap((code, index) =>
    hoisted[index] ? `const ${args[index]}: Parameters<typeof ${callee}>[${index}] = ${code};` : [],
  );
  const call = `${callee}(${args.join(', ')})`;
  const rendering =
    changed === undefined
      ? `${renderHook.callee}(() => ${call})`
      : `${renderHook.callee}((${args[changed]}) => ${call}, { initialProps: ${given[changed]} })`;
  const taken = [
    ...(ofResult !== undefined || events.some(({ param }) => param === undefined) ? ['result'] : []),
    ...(changed === undefined ? [] : ['rerender']),
    ...(cleansUp ? ['unmount'] : []),
  ];

  const assertions = [...(ofResult ? [ofResult] : []), ...others];
  const waits = settles && events.length === 0 && !cleansUp && waitFor !== undefined;
  const acting = [
    ...constants,
    taken.length > 0 ? `const { ${taken.join(', ')} } = ${rendering};` : `${rendering};`,
    ...(settles && !waits ? [`await ${act.callee}(() => Promise.resolve());`] : []),
    ...events.map((event) => renderEvent(event, act.callee, values)),
    ...(cleansUp ? ['unmount();'] : []),
  ];
  return [acting, waits ? [`await ${waitFor}(() => {\n${assertions.join('\n')}\n});`] : assertions];
}

function renderEvent({ member, param, args, promised }: HookEvent, act: string, values: ValueWriter): string {
  const list = args.map((arg) => values.given(arg)).join(', ');
  if (param !== undefined) return `rerender(${list});${promised ? `\nawait ${act}(() => Promise.resolve());` : ''}`;
  const call = `result.current${accessOf(member)}(${list})`;
  return promised ? `await ${act}(async () => {\nawait ${call};\n});` : `${act}(() => {\n${call};\n});`;
}

function accessOf(member: string | undefined): string {
  if (member === undefined) return '';
  if (/^\d+$/.test(member)) return `[${member}]`;
  return /^[\w$]+$/.test(member) ? `.${member}` : `[${quote(member)}]`;
}
