import { isMasked, isObjectPattern, partsOf, typeOf, type Pattern } from '../../domain/calls/pattern.js';
import { renderValue } from '../../domain/calls/render.js';
import { isSame, leavesIn, nameIn } from './expectations.js';
import type { Behaviour, Step } from './types.js';

const ORDINALS = ['first', 'second', 'third'];

/** Says what the test shows, for a `describe` that names the method. */
export function titleOf(behaviour: Behaviour): string {
  const { situation, about, steps, condition } = behaviour.sequence;
  const last = steps.at(-1) as Step;
  const writer = steps[0]?.method.name;
  const does =
    last.method === about ? outcomeOf(behaviour, 's') : `makes ${last.method.name} ${outcomeOf(behaviour, '')}`;
  const key = about.params[0]?.name;
  switch (situation) {
    case 'fresh':
      if (does === 'succeeds' && about.role !== 'remove' && key !== undefined) return `accepts the ${key}`;
      if (about.role === 'add' || about.role === 'other') return does;
      return `${does} ${key === undefined ? 'at first' : 'when nothing is stored'}`;
    case 'stored':
      return does.includes(`what ${writer} was`) ? does : `${does} after ${writer}`;
    case 'unknown':
      return `${does} for another ${key}`;
    case 'several':
      return `${does} after ${steps.length > 3 ? 'three' : 'two'} calls of ${writer}`;
    case 'twice':
      return `${last.method === about ? does : (fateOf(behaviour) ?? does)} when called again ${condition}`.trim();
    case 'effect':
      return does;
    case 'bystander':
      if (behaviour.changesNothing)
        return steps.length > 3 ? 'leaves the other items as they are' : `changes nothing when the ${key} is unknown`;
      return steps.length > 3 ? `${does} when it is given another ${key}` : `${does} when the ${key} is unknown`;
    case 'result-changed':
      return steps[1]?.after?.includes('[0]')
        ? 'returns copies of the items, which the caller may change'
        : 'returns a copy, which the caller may change';
    case 'argument-changed':
      return 'is not affected by a later change to its argument';
    case 'edge':
      return `${does} ${condition}`;
  }
}

/** What became of two items that were added, as far as a reader shows it. */
function fateOf(behaviour: Behaviour): string | undefined {
  if (behaviour.expected.threw || behaviour.sequence.about.role !== 'add') return undefined;
  const shown = describe(behaviour);
  if (shown.endsWith('given second')) return 'replaces the earlier item';
  if (shown.endsWith('given first')) {
    const [, second, read] = behaviour.trace.steps;
    const shared = second?.args.flatMap(leavesIn) ?? [];
    const showsOnlyKey = leavesIn(read?.value ?? null).every((leaf) => shared.includes(leaf));
    return showsOnlyKey ? 'adds no second item' : 'keeps the earlier item';
  }
  return /^both|each call$/.test(shown) ? 'keeps both items' : undefined;
}

/** `ending` makes the verb agree with its subject. */
function outcomeOf(behaviour: Behaviour, ending: string): string {
  const { expected, sequence } = behaviour;
  const { method } = sequence.steps.at(-1) as Step;
  if (expected.threw) {
    const verb = method.isAsync ? `reject${ending}` : `throw${ending}`;
    return expected.errorClass ? `${verb}${method.isAsync ? ' with' : ''} ${expected.errorClass}` : verb;
  }
  return method.result ? `return${ending} ${describe(behaviour)}` : `succeed${ending}`;
}

function describe({ expected: { value }, trace, sequence }: Behaviour): string {
  const seen = trace.steps.at(-1)?.value ?? null;
  const writes = sequence.steps.flatMap(({ method }, index) =>
    method.role === 'read' || (index === sequence.steps.length - 1 && method.role === 'remove')
      ? []
      : { name: method.name, leaves: (trace.steps[index]?.args ?? []).flatMap(leavesIn) },
  );
  /** The latest write whose own values, which no other was given, are in the result. */
  const originOf = (part: Pattern): number =>
    writes.findLastIndex(({ leaves }, index) =>
      leavesIn(part).some(
        (leaf) => leaves.includes(leaf) && !writes.slice(0, index).some((other) => other.leaves.includes(leaf)),
      ),
    );
  const given = (index: number): string => {
    const { name } = writes[index] as (typeof writes)[number];
    const peers = writes.filter((write) => write.name === name);
    if (peers.length > 1) return `what was given ${ORDINALS[peers.findIndex((peer) => peer === writes[index])]}`;
    return name === sequence.steps.at(-1)?.method.name ? 'what it was given' : `what ${name} was given`;
  };

  if (Array.isArray(seen) && Array.isArray(value)) {
    if (seen.length === 0) return 'an empty list';
    const origins = seen.map(originOf);
    if (seen.length === 1) return origins[0] === -1 ? 'one item' : `a list of ${given(origins[0] as number)}`;
    if (origins.includes(-1) || new Set(origins).size < origins.length || seen.length !== writes.length)
      return seen.length === writes.length ? 'an item for each call' : `${seen.length} items`;
    const all = seen.length === 2 ? 'both items' : 'all items';
    if (isSame(origins, [...origins.keys()])) return `${all}, oldest first,`;
    return `${all}, ${seen.length === 2 ? 'the later one first' : 'in its own order'},`;
  }
  const origin = typeof seen === 'boolean' || typeof seen === 'number' ? -1 : originOf(seen);
  const isNewId = isObjectPattern(value) && isMasked(value.fields['id']);
  const own = writes[origin]?.leaves ?? [];
  const isMostlyThere = 2 * own.filter((leaf) => leavesIn(seen).includes(leaf)).length >= own.length;
  if (origin >= 0 && (isMostlyThere || !isObjectPattern(seen)))
    return `${given(origin)}${isNewId ? ' with a new id' : ''}`;
  if (isMasked(value) || nameIn(value)) return `a ${typeOf(seen)}`;
  const fields = isObjectPattern(value) ? [...(partsOf(value)?.keys() ?? [])] : [];
  return fields.length > 0 ? `a result with ${fields.slice(0, 3).join(' and ')}` : renderValue(value, 40);
}
