// The sequences that are worth trying on an interface. Few of them become tests.
import { quote } from '../../domain/calls/render.js';
import type { Literals } from '../explore/plan.js';
import { callOf, keyOf, type Call, type Leaf, type Variant } from './calls.js';
import { isId, sampleOf, usualOf, type Samples } from './samples.js';
import type { Method, Sequence } from './types.js';

/** The variables that a test may declare. */
export const LOCALS = ['created', 'first', 'second', 'third', 'given', 'found'];
const MOST = 1500;
const MOST_EDGES = 6;

/** The simplest come first, so that a disagreement is put down to the method that shows it soonest. */
export function planSequences(methods: Method[], samples: Samples, literals: Literals): Sequence[] {
  const planner = new Planner(methods, samples, literals);
  const sequences = planner.plan();
  return [...sequences.filter(({ isExtra }) => !isExtra), ...sequences.filter(({ isExtra }) => isExtra)].slice(0, MOST);
}

class Planner {
  private readonly sequences: Sequence[] = [];
  private readonly readers: Method[];
  private readonly adders: Method[];
  private readonly changers: Method[];

  constructor(
    private readonly methods: Method[],
    private readonly samples: Samples,
    private readonly literals: Literals,
  ) {
    const having = (...roles: Method['role'][]): Method[] => methods.filter(({ role }) => roles.includes(role));
    this.readers = having('read', 'other').filter(({ result }) => result);
    this.adders = having('add').length > 0 ? having('add') : having('change', 'other');
    this.changers = having('change', 'remove', 'other');
  }

  plan(): Sequence[] {
    const fresh = new Map(
      this.methods.map((about) => [about, this.add({ situation: 'fresh', about, steps: [this.call(about)] })]),
    );
    const stored = this.adders.flatMap((adder) => {
      const write = this.call(adder, { variable: 'created' });
      return this.readers.map((about) => {
        const steps = [write, this.call(about, { on: write })];
        return { write, sequence: this.add({ situation: 'stored', about, steps, baseline: fresh.get(about) }) };
      });
    });
    for (const { write, sequence } of stored) this.varyReading(write, sequence);
    for (const adder of this.adders) {
      const reads = stored.filter(({ write }) => write.method === adder).map(({ sequence }) => sequence);
      this.repeat(adder, reads);
      for (const changer of this.changers.filter((method) => method !== adder)) this.change(adder, changer, reads);
    }
    for (const method of this.methods) this.tryEdges(method);
    return this.sequences;
  }

  private varyReading(write: Call, baseline: Sequence): void {
    const { about } = baseline;
    const read = this.call(about, { on: write });
    if (read.args.length > 0)
      this.add({ situation: 'unknown', about, steps: [write, this.call(about, { nth: 4 })], baseline });

    // The items share what the reader asks for, and are added in neither rising nor falling order.
    const asked = write.given.filter(
      (leaf) => leaf !== keyOf(write) && read.given.some(({ code }) => code === leaf.code),
    );
    const items = ['first', 'second', 'third'].map((variable, index) =>
      this.call(write.method, { variable, nth: [1, 0, 2][index], fixed: codesOf(asked) }),
    );
    for (const count of [2, 3]) {
      const steps = [...items.slice(0, count), this.call(about, { on: items[0] })];
      const isList = about.result !== undefined && usualOf(about.result).kind === 'array';
      this.add({
        situation: 'several',
        about,
        steps,
        baseline,
        isExtra: count > 2 || !(isList || read.args.length === 0),
      });
    }

    const text = write.given.findLast(
      (leaf) => leaf.shape.kind === 'string' && leaf !== keyOf(write) && !isId(leaf.name),
    );
    const spoil = (holder: string): string => `Object.assign(${holder}, { ${text?.name}: 'changed' });`;
    const kind = about.result && usualOf(about.result).kind;
    const ways = [
      ...(kind === 'array' ? ['found.pop();'] : []),
      ...(text && kind === 'array' ? [spoil('found[0] ?? {}')] : []),
      ...(text && kind === 'object' ? [spoil('found ?? {}')] : []),
    ];
    for (const after of ways)
      this.add({
        situation: 'result-changed',
        about,
        steps: [write, { ...read, variable: 'found', after }, read],
        baseline,
      });
    const index = write.method.params.findIndex(({ shape }) => usualOf(shape).kind === 'object');
    if (text && write.args[index] !== undefined && (kind === 'array' || kind === 'object')) {
      const args = write.args.map((arg, position) => (position === index ? 'given' : arg));
      const kept = {
        ...write,
        args,
        original: write.args,
        before: `const given = ${write.args[index]};`,
        after: spoil('given'),
      };
      this.add({ situation: 'argument-changed', about: write.method, steps: [kept, read], baseline });
    }
  }

  /** Adds a second item that shares the first one's key, or one other value. */
  private repeat(adder: Method, reads: Sequence[]): void {
    const first = this.call(adder, { variable: 'created' });
    const key = keyOf(first);
    const others = first.given.filter((leaf) => leaf !== key && leaf.shape.kind === 'string' && !isId(leaf.name));
    for (const shared of [key, ...others.slice(0, MOST_EDGES), ...(key ? [undefined] : [])]) {
      const second = this.call(adder, shared ? { nth: 1, fixed: codesOf([shared]) } : {});
      const condition = first.args.length === 0 ? '' : `with the same ${shared?.name ?? 'values'}`;
      const common = { situation: 'twice', about: adder, condition, isExtra: shared !== key } as const;
      this.add({ ...common, steps: [first, second] });
      for (const baseline of reads)
        this.add({ ...common, steps: [first, second, ...baseline.steps.slice(1)], baseline });
    }
  }

  private change(adder: Method, about: Method, reads: Sequence[]): void {
    const write = this.call(adder, { variable: 'created' });
    const change = this.call(about, { on: write, nth: 1 });
    this.add({ situation: 'stored', about, steps: [write, change] });
    this.add({ situation: 'twice', about, steps: [write, change, change], condition: '', isExtra: true });
    for (const baseline of reads) {
      const read = baseline.steps.slice(1);
      this.add({ situation: 'effect', about, steps: [write, change, ...read], baseline });
      if (change.args.length === 0) continue;
      const other = this.call(adder, { variable: 'second', nth: 2 });
      const steps = [write, other, this.call(about, { on: other, nth: 3 }), ...read];
      this.add({ situation: 'bystander', about, steps, baseline, isExtra: about.role !== 'remove' });
      const miss = [write, this.call(about, { nth: 4 }), ...read];
      this.add({ situation: 'bystander', about, steps: miss, baseline, isExtra: true });
    }
  }

  /** One value at a time becomes one that code tends to treat apart. */
  private tryEdges(about: Method): void {
    const [adder] = this.adders;
    const write = adder && !this.adders.includes(about) ? this.call(adder, { variable: 'created' }) : undefined;
    const optional = about.params
      .filter(({ isOptional, shape }) => isOptional && shape.kind === 'number')
      .map(({ name, shape }) => ({ name, shape, code: '' }));
    for (const leaf of [...this.call(about, { on: write }).given, ...optional].slice(0, MOST_EDGES)) {
      for (const [code, words] of this.edgesOf(leaf)) {
        const call = this.call(about, {
          on: write,
          fixed: { [leaf.name]: code },
          variable: write ? undefined : 'created',
        });
        const common = { situation: 'edge', about, condition: `when ${leaf.name} is ${words}`, isExtra: true } as const;
        this.add({ ...common, steps: write ? [write, call] : [call] });
        for (const reader of this.adders.includes(about) ? this.readers : [])
          this.add({ ...common, steps: [call, this.call(reader, { on: call })] });
      }
    }
  }

  private edgesOf({ name, shape, code }: Leaf): [code: string, words: string][] {
    const named = (codes: string[]): [string, string][] => [...new Set(codes)].map((edge) => [edge, edge]);
    if (shape.kind === 'union')
      return named([1, 2].map((nth) => sampleOf(name, shape, nth)).filter((edge) => edge !== code));
    if (isId(name)) return [];
    if (shape.kind === 'number')
      return named([0, -1, 1, ...this.literals.numbers.slice(0, MOST_EDGES), 1000].map(String));
    if (shape.kind === 'date') return [[`new Date('2000-01-01T00:00:00.000Z')`, 'long past']];
    const capitals: [string, string][] = code.startsWith("'") ? [[code.toUpperCase(), 'in capitals']] : [];
    return [["''", 'empty'], ...capitals, ...named(this.literals.strings.slice(0, MOST_EDGES).map(quote))];
  }

  private call(method: Method, variant?: Variant): Call {
    return callOf(this.samples, method, variant);
  }

  private add(sequence: Sequence): Sequence {
    this.sequences.push(sequence);
    return sequence;
  }
}

function codesOf(leaves: Leaf[]): Record<string, string> {
  return Object.fromEntries(leaves.map(({ name, code }) => [name, code]));
}
