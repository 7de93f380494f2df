// A React hook works only inside a render, and goes on working after it.
import { types } from 'node:util';
import type { AnyFunction } from '../../../runtime/doubles.js';
import type { Chooser } from '../choose.js';
import type { Bindings, Fixtures } from '../fixtures.js';
import type { HookEvent, HookPlan, HookRun, Step, Target } from '../plan.js';

const MOST_EVENTS = 2;

interface Rendered {
  result: { current: unknown };
  rerender: (args: unknown[]) => void;
  unmount: () => void;
}

/** What happens after the first render: usually nothing, else calls of what the hook returns, or new arguments. */
export function chooseEvents(
  { params }: Target,
  { actions, contexts }: HookPlan,
  step: Step,
  chooser: Chooser,
): HookEvent[] {
  const changeable = params
    .slice(contexts.length, step.args.length)
    .filter(({ shape }) => /^(string|number)$/.test(shape.kind));
  const events: HookEvent[] = [];
  while (events.length < MOST_EVENTS) {
    const key = `before${events.length}`;
    const options = [undefined, ...actions, ...(events.length === 0 ? changeable : [])];
    const chosen = chooser.pick(key, options, (option) =>
      option && 'shape' in option ? `after a change of ${option.name}` : `after ${option?.name}`,
    );
    if (!chosen) break;
    events.push(
      'shape' in chosen
        ? { param: params.indexOf(chosen), args: chooser.arguments([chosen], key, 'the new ', 1), promised: false }
        : {
            member: chosen.member,
            args: chooser.arguments(chosen.params, key, '', events.length + 1),
            promised: false,
          },
    );
  }
  return events;
}

/** Renders the hook, lets the step's events happen, and gives its last result. */
export async function runHook(
  { named }: Bindings,
  fixtures: Fixtures,
  { callee = '', hook }: Target,
  step: Step,
  args: unknown[],
): Promise<{ value: unknown }> {
  const { contexts, ...library } = hook as HookPlan;
  const load = (name: { callee: string }): AnyFunction => named[name.callee]?.() as AnyFunction;
  const [useHook, act] = [load({ callee }), load(library.act)];
  const wrapper = ({ children }: { children: unknown }): unknown =>
    contexts.reduceRight(
      (inside, context, index) =>
        load(library.createElement)(Reflect.get(load(context), 'Provider'), { value: args[index] }, inside),
      children,
    );
  const events = (step.hook?.events ?? []).map((event) => ({ ...event }));
  const run: HookRun = (step.hook = { events, settles: false, cleansUp: false });
  const { result, rerender, unmount } = load(library.renderHook)(
    (props: unknown[]) => useHook(...props.slice(contexts.length)),
    {
      wrapper,
      initialProps: args,
    },
  ) as Rendered;
  const snapshot = (): string => JSON.stringify([fixtures.copy(result.current), fixtures.calls.length]);
  /** Whether promises that were still open changed anything. */
  const settle = async (before = snapshot(), work?: unknown): Promise<boolean> => {
    await act(async () => void (await work));
    return snapshot() !== before;
  };

  try {
    run.settles = await settle();
    for (const event of events) {
      const given = event.args.map((arg) => fixtures.build(arg));
      let returned: unknown;
      if (event.param !== undefined) rerender(args.map((arg, index) => (index === event.param ? given[0] : arg)));
      else act(() => void (returned = actionOf(result.current, event)(...given)));
      event.promised = (await settle(snapshot(), returned)) || types.isPromise(returned);
    }
    return { value: result.current };
  } catch (error) {
    throw new TypeError(`Cannot read the hook's result: ${String(error)}`, { cause: error });
  } finally {
    const callsBefore = fixtures.calls.length;
    unmount();
    run.cleansUp = fixtures.calls.length > callsBefore;
  }
}

function actionOf(current: unknown, { member }: HookEvent): AnyFunction {
  return (member === undefined ? current : (current as Record<string, unknown>)[member]) as AnyFunction;
}
