// The runs of one target without a mutant, and the steps that lead from one to the next.
import { sortBy } from '../../domain/collections.js';
import type { Choices } from './choose.js';
import type { Input } from './picks.js';
import { execute, type Execution, type ExploreContext } from './execute.js';
import { boundaries } from './solve-numbers.js';
import { feedBack } from './solve-texts.js';
import { traced, type Comparison } from './trace.js';

const MOST_SOLUTIONS = 80;

export interface Trial extends Execution {
  choices: Choices;
  trace: Comparison[];
  inputs: Input[];
}

export class Trials {
  private readonly known = new Map<string, Trial>();

  constructor(
    private readonly context: ExploreContext,
    private readonly subject: number,
    private readonly target: number,
  ) {}

  async run(choices: Choices): Promise<Trial> {
    const known = this.known.get(keyOf(choices));
    if (known) return known;
    const { context, subject, target } = this;
    const [execution, trace] = await traced(context.probe, () => execute(context, subject, target, choices));
    const inputs = [...execution.picks.values()].flatMap(({ input }) => input ?? []);
    const trial = { ...execution, choices, trace, inputs };
    this.known.set(keyOf(choices), trial);
    return trial;
  }

  /** The choices that the trial's own comparisons suggest, those of the last check first. */
  async solutionsOf({ choices, trace, inputs }: Trial): Promise<Choices[]> {
    const traceWith = async (change: Choices): Promise<Comparison[]> =>
      (await this.run(changed(choices, change))).trace;
    const matches = this.context.plan.subjects[this.subject]?.targets[this.target]?.literals.matches;
    const latestFirst = trace.toReversed();
    const texts = latestFirst.flatMap((comparison) => feedBack(comparison, inputs, matches));
    const numbers = await boundaries(trace, inputs, traceWith);
    return [numbers, texts].flatMap((changes) =>
      changes.slice(0, MOST_SOLUTIONS).map((change) => changed(choices, change)),
    );
  }

  /** The values that the project's tests give to the same names: all at once, as validation wants them, then singly. */
  examplesFor({ choices, inputs }: Trial): Choices[] {
    const examples = new Map(this.context.plan.examples);
    const byInput = inputs.map(({ key, name, kind }) =>
      (examples.get(name) ?? []).filter((value) => typeof value === kind).map((value) => ({ [key]: { value } })),
    );
    const together = Object.assign({}, ...byInput.map(([first]) => first)) as Choices;
    return [together, ...byInput.flat()].map((change) => changed(choices, change));
  }
}

/** The choices with one more change. All second options come before any third, so that no one value uses up the budget. */
export function variantsOf({ choices, picks }: Trial, settled: string[]): Choices[] {
  const open = [...picks].filter(([key]) => !settled.includes(key));
  const most = Math.max(0, ...open.map(([, { count }]) => count));
  return Array.from({ length: most }, (_, option) =>
    open
      .filter(([key, { count }]) => option < count && option !== (choices[key] ?? 0))
      .map(([key]) => changed(choices, { [key]: option })),
  ).flat();
}

/** The places of a trial's texts, numbers and dates. They have the most options, and `solutionsOf` finds the telling ones. */
export function inputKeys({ inputs }: Trial): string[] {
  return inputs.map(({ key }) => key);
}

/** The first option goes without saying. */
export function changed(choices: Choices, change: Choices): Choices {
  return Object.fromEntries(Object.entries({ ...choices, ...change }).filter(([, choice]) => choice !== 0));
}

/** The places at which two sets of choices differ. */
export function differences(choices: Choices, baseline: Choices): string[] {
  return Object.keys({ ...baseline, ...choices }).filter(
    (key) => JSON.stringify(choices[key]) !== JSON.stringify(baseline[key]),
  );
}

export function isEarlierCall(key: string): boolean {
  return /^before\d$/.test(key);
}

/** A queue that takes no set of choices twice. */
export class Agenda {
  private readonly waiting: Choices[] = [];
  private readonly taken = new Set<string>();

  first(choices: Choices[]): void {
    this.waiting.unshift(...choices);
  }

  last(choices: Choices[]): void {
    this.waiting.push(...choices);
  }

  *take(most: number): Generator<Choices> {
    while (this.taken.size < most && this.waiting.length > 0) {
      const next = this.waiting.shift() as Choices;
      if (this.taken.has(keyOf(next))) continue;
      this.taken.add(keyOf(next));
      yield next;
    }
  }
}

export function keyOf(choices: Choices): string {
  return JSON.stringify(sortBy(Object.entries(choices), ([key]) => key));
}
