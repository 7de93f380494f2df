import { groupBy } from '../../domain/collections.js';
import type { Value } from '../explore/plan.js';
import type { Slot } from '../model/slots.js';
import type { ObjectValue } from './builders.js';

/**
 * The names of the fakes that a mock library can make, each with whether it is deep. A library has a function for every
 * member that it is not given, so it cannot make a fake whose data is missing in some test. `parts` holds all values.
 */
export function libraryFakes(parts: Value[], slots: Slot[]): Map<string, { isDeep: boolean }> {
  const fakes = parts.filter((part): part is ObjectValue => part.kind === 'object' && part.name !== undefined);
  const made = new Map<string, { isDeep: boolean }>();
  for (const [name = '', group] of groupBy(fakes, (fake) => fake.name)) {
    const [{ type }] = group;
    const hasOneType = [...group, ...slots.filter((slot) => slot.name === name)].every((one) => one.type === type);
    const hasSameData = new Set(group.map((fake) => Object.keys(dataOf(fake)).join())).size === 1;
    const fields = group.flatMap((fake) => Object.values(fake.fields));
    if (type && hasOneType && hasSameData && fields.every((field) => isMocked(field) || isScalar(field)))
      made.set(name, { isDeep: fields.some(({ kind }) => kind === 'object') });
  }
  return made;
}

/** The members that a library has to be given. */
export function dataOf({ fields }: ObjectValue): Record<string, Value> {
  return Object.fromEntries(Object.entries(fields).filter(([, field]) => !isMocked(field)));
}

export function isScalar(value: Value): boolean {
  return value.kind === 'named' ? value.copy !== undefined : value.kind === 'plain' && typeof value.copy !== 'object';
}

function isMocked(value: Value): boolean {
  if (value.kind === 'function') return value.isMember;
  const fields = value.kind === 'object' && value.name === undefined ? Object.values(value.fields) : [];
  return fields.length > 0 && fields.every(isMocked);
}
