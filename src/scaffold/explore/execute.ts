import timers from 'node:timers';
import { types } from 'node:util';
import type { Pattern } from '../../domain/calls/pattern.js';
import { shorten } from '../../domain/calls/render.js';
import type { Probe } from '../../runtime/probe.js';
import { Chooser, type Choices } from './choose.js';
import { FROZEN_TIME, type Case, type ExplorePlan, type Step, type SubjectPlan, type Target } from './plan.js';
import { chooseEnvironment, setEnvironment } from './environment.js';
import { Fixtures, type Bindings } from './fixtures.js';
import { chooseEvents } from './later/hook.js';
import { replaceMember } from './members.js';
import { perform, type Wrapped } from './perform.js';
import { watchArguments } from './writes.js';

const { setImmediate, setTimeout, clearTimeout } = timers;
const STEPS_BEFORE = 2;
const STEP_LIMIT = 20_000;
const TIMEOUT_MS = { clean: 500, mutant: 30 };
/** What the engine throws when a value is not what the code took it for. Such an error is the fault of the generated input. */
const WRONG_INPUT_MESSAGE =
  /^Cannot (read|set|destructure|convert|use 'in')|is not (a function|iterable|async iterable|a constructor|defined)|No ".*" export is defined/;

export interface ExploreContext {
  plan: ExplorePlan;
  bindings: Bindings;
  probe: Probe;
  /** Counts the errors that nothing caught. */
  unhandled: () => number;
}

export interface Variation {
  mutant?: number;
  /** The clean run whose arrangement the fakes keep to. */
  like?: Case;
  time?: string;
  seed?: number;
}

export interface Execution {
  seen: Case;
  /** Why no test should be made of it. */
  whyUnusable?: string;
  picks: Chooser['picks'];
}

/** Builds the subject, makes the calls that `choices` stand for, and reads what came of them. */
export async function execute(
  context: ExploreContext,
  subjectIndex: number,
  targetIndex: number,
  choices: Choices,
  variation: Variation = {},
): Promise<Execution> {
  const { plan, bindings, probe } = context;
  const subject = plan.subjects[subjectIndex] as SubjectPlan;
  const target = subject.targets[targetIndex] as Target;
  const chooser = new Chooser(choices, target.literals, plan.taken);
  const fixtures = new Fixtures(bindings, chooser, variation.like?.calls);
  const seen: Case = {
    conditions: [],
    slots: [],
    steps: [],
    calls: fixtures.calls,
    outcome: { threw: false, value: null },
    state: {},
    checks: [],
    readsClock: false,
    covered: [],
  };
  const [ioBefore, unhandledBefore] = [probe.ioCount, context.unhandled()];

  const environment = chooseEnvironment(target, plan.environment ?? {}, chooser);
  if (Object.keys(environment).length > 0) seen.environment = environment;
  const restoreEnvironment = setEnvironment(bindings.realm.process, { ...plan.environment, ...environment });
  bindings.clock.restart(variation.time ?? FROZEN_TIME);
  bindings.realm.Math.random = seededRandom(variation.seed ?? 1);
  probe.restart(variation.mutant, STEP_LIMIT, (from) => (fixtures.from = from));
  for (const [path, shape] of Object.entries(plan.mocked)) {
    chooser.functions.set(path, shape);
    const [member, fake] = [bindings.members[path], fixtures.fakeFunction(path)];
    if (member) replaceMember(...member, fixtures.remember(path, fake));
    else bindings.steer(fixtures.remember(path, bindings.named[path]?.()), fake);
  }

  // A replay reuses the recorded inputs: choosing them again would need the answers, which it does not choose.
  const nextStep = (index: number, key: string): Step => {
    const known = variation.like?.steps[seen.steps.length];
    const step = known ? { ...known } : newStep(subject, index, chooser, key, seen.steps.length);
    seen.steps.push(step);
    return step;
  };

  let whyUnusable: string | undefined;
  const act = async (): Promise<void> => {
    const instance =
      target.kind === 'function' ? undefined : await create(context, subjectIndex, chooser, fixtures, seen);
    fixtures.phase = 'test';
    const before =
      target.kind === 'function' || target.kind === 'constructor' ? [] : chooseEarlierSteps(subject, chooser);
    for (const [position, index] of before.entries())
      await perform(
        bindings,
        fixtures,
        instance,
        subject.targets[index] as Target,
        nextStep(index, `before${position}`),
      );
    const step = nextStep(targetIndex, 'args');
    const args = step.args.map((arg) => fixtures.build(arg));
    const writes = watchArguments(fixtures, target.hook ? [] : args);
    let result: unknown;
    try {
      result = (await perform(bindings, fixtures, instance, target, step, args)).value;
      seen.outcome = { threw: false, value: fixtures.copy(result) };
    } catch (error) {
      seen.outcome = { threw: true, value: fixtures.copy(error) };
      if (isWrongInputError(error)) throw error;
    }
    fixtures.phase = 'reading-state';
    const ofResult = seen.outcome.threw || result === instance?.value ? [] : target.readers;
    seen.state = {
      ...read(fixtures, 'subject', instance?.value, subject.readers),
      ...read(fixtures, 'result', result, ofResult),
      // An argument that comes back is asserted as the result.
      ...writes(result),
    };
  };
  try {
    // A render that is cut short would spoil those after it, so a hook always gets the longer time.
    await withTimeout(act(), variation.mutant === undefined || target.hook ? TIMEOUT_MS.clean : TIMEOUT_MS.mutant);
  } catch (error) {
    whyUnusable = `it ${fixtures.phase === 'set-up' ? 'cannot be built' : 'fails'} on the values tried: ${shorten(String((error as Error | undefined)?.message).replace(/\s+/g, ' '), 80)}`;
  }
  fixtures.phase = 'reading-state';
  await new Promise((resolve) => setImmediate(resolve));
  restoreEnvironment();

  if (context.unhandled() > unhandledBefore) whyUnusable = 'it leaves an error unhandled';
  if (fixtures.hasStrayCall || probe.isEndless) whyUnusable = 'it does not come to an end';
  if (probe.ioCount > ioBefore) whyUnusable = 'it does I/O that cannot be faked';
  if (!variation.like) fixtures.noteChangedArguments();
  seen.covered = [...probe.coverage.keys()];
  return { seen, whyUnusable, picks: chooser.picks };
}

async function create(
  { plan, bindings }: ExploreContext,
  subjectIndex: number,
  chooser: Chooser,
  fixtures: Fixtures,
  seen: Case,
): Promise<Wrapped> {
  seen.slots = (plan.subjects[subjectIndex] as SubjectPlan).slots.map((slot) => chooser.slot(slot));
  // Every test shares one setUp, so what the constructor asks always gets the usual answer.
  chooser.isFrozen = true;
  const made = bindings.create[subjectIndex]?.(...seen.slots.map((slot) => fixtures.build(slot)));
  const value: unknown = types.isPromise(made) ? await made : made;
  chooser.isFrozen = false;
  return { value: fixtures.remember('subject', value) };
}

function chooseEarlierSteps({ targets }: SubjectPlan, chooser: Chooser): number[] {
  const options = [
    -1,
    ...targets.flatMap(({ changesState, obstacle }, index) => (changesState && !obstacle ? index : [])),
  ];
  const steps: number[] = [];
  while (steps.length < STEPS_BEFORE) {
    const index = chooser.pick(`before${steps.length}`, options, (option) => `after ${targets[option]?.name}`);
    if (index < 0) break;
    steps.push(index);
  }
  return steps;
}

function newStep({ targets }: SubjectPlan, target: number, chooser: Chooser, key: string, position: number): Step {
  const called = targets[target] as Target;
  const { params, hook } = called;
  const args =
    key === 'args' ? chooser.arguments(params, key) : chooser.arguments(params, key, 'the earlier ', position);
  const step: Step = { target, args, promised: false };
  return hook ? { ...step, hook: { events: chooseEvents(called, hook, step, chooser) } } : step;
}

/** Reads the holder's state, leaving out each reader that throws or calls a fake. */
function read(fixtures: Fixtures, holderName: string, holder: unknown, readers: string[]): Record<string, Pattern> {
  const state: Record<string, Pattern> = {};
  for (const reader of typeof holder === 'object' && holder !== null ? readers : []) {
    try {
      const members = holder as Record<string, () => unknown>;
      state[`${holderName}.${reader}`] = fixtures.copy(
        reader.endsWith('()') ? members[reader.slice(0, -2)]?.() : members[reader],
      );
    } catch {
      continue;
    }
  }
  return state;
}

function isWrongInputError(error: unknown): boolean {
  return types.isNativeError(error) && WRONG_INPUT_MESSAGE.test(error.message);
}

async function withTimeout(work: Promise<void>, ms: number): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => (timer = setTimeout(() => reject(new Error('it never settles')), ms)));
  await Promise.race([work, late]).finally(() => clearTimeout(timer));
}

/** Mulberry32: the same numbers for the same seed, so that the same code gives the same tests. */
function seededRandom(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b9);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}
