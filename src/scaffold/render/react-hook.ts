import { quote } from '../../domain/calls/render.js';
import type { HookEvent, HookPlan, HookRun, Step, Target } from '../explore/plan.js';
import { nameOf, type ValueWriter } from './values.js';

/** Renders a hook and lets the step's events happen. `ofResult` asserts its last result, and `others` assert the rest. */
export function renderHookRun(
  target: Target,
  step: Step,
  values: ValueWriter,
  ofResult: string | undefined,
  others: string[],
): [acting: string[], asserting: string[]] {
  const { act, waitFor } = target.hook as HookPlan;
  const { events, settles, cleansUp } = step.hook as HookRun;
  const changed = events.find(({ param }) => param !== undefined)?.param;
  const given = step.args.map((arg) => values.given(arg));
  // An object written into the call would be a new one at each render, and set off the effects that depend on it.
  const hoisted = step.args.map((arg) => !/^(plain|named)$/.test(arg.kind) && nameOf(arg) === undefined);
  const args = given.map((code, index) => (hoisted[index] ? (target.params[index]?.name ?? code) : code));
  const constants = given.flatMap((code, index) =>
    hoisted[index] ? `const ${args[index]}: ${typeOfHookArgument(target, index)} = ${code};` : [],
  );
  const rendering = renderRendering(target, args, changed);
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

/** The call of `renderHook`. The argument at `changed` is one that a later render gives anew. */
export function renderRendering({ callee, params, hook }: Target, args: string[], changed?: number): string {
  const { renderHook, createElement, contexts } = hook as HookPlan;
  const prop = changed === undefined ? '' : params[changed]?.name;
  const own = args.map((code, index) => (index === changed ? prop : code)).slice(contexts.length);
  const provided = contexts.reduceRight(
    (inside, context, index) =>
      `${createElement.callee}(${context.callee}.Provider, { value: ${args[index]} }, ${inside})`,
    'children',
  );
  const options = [
    ...(changed === undefined ? [] : [`initialProps: ${args[changed]}`]),
    ...(contexts.length > 0 ? [`wrapper: ({ children }) => ${provided}`] : []),
  ];
  const more = options.length > 0 ? `, { ${options.join(', ')} }` : '';
  return `${renderHook.callee}((${prop}) => ${callee}(${own.join(', ')})${more})`;
}

export function typeOfHookArgument({ callee, hook }: Target, index: number): string {
  const { contexts } = hook as HookPlan;
  const context = contexts[index];
  return context
    ? `Parameters<typeof ${context.callee}.Provider>[0]['value']`
    : `Parameters<typeof ${callee}>[${index - contexts.length}]`;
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
