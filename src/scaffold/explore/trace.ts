// What the checks in the code saw during one run, and whether that is news to the search.
import { types } from 'node:util';
import type { Probe } from '../../runtime/probe.js';

const LIMITS = { comparisons: 300, perSite: 3, items: 8 };

/** A date counts as its time, and a collection as its items or keys. */
export type Operand = string | number | RegExp | (string | number)[] | undefined;

export interface Comparison {
  site: string;
  /** `===`, `<`, `includes`, `truthy` and so on. */
  operator: string;
  holds: boolean;
  left: Operand;
  right: Operand;
}

export async function traced<T>(probe: Probe, work: () => Promise<T>): Promise<[T, Comparison[]]> {
  const trace: Comparison[] = [];
  const visits = new Map<string, number>();
  probe.onComparison = (site, operator, result, left, right) => {
    const visit = visits.get(site) ?? 0;
    if (visit >= LIMITS.perSite || trace.length >= LIMITS.comparisons) return;
    visits.set(site, visit + 1);
    const holds = operator === 'indexOf' ? result !== -1 : Boolean(result);
    trace.push({ site, operator, holds, left: operandOf(left), right: operandOf(right, operator === 'in') });
  };
  try {
    return [await work(), trace];
  } finally {
    probe.onComparison = undefined;
  }
}

/** How far apart two numbers are. The check flips where this changes its sign. */
export function gapOf({ operator, left, right }: Comparison): number | undefined {
  const gap = /^[<>=!]/.test(operator) && typeof left === 'number' && typeof right === 'number' ? left - right : NaN;
  return Number.isFinite(gap) ? gap : undefined;
}

/** Remembers the ways that each check has gone, and how close it has come to going the other way. */
export class Frontier {
  private readonly ways = new Set<string>();
  private readonly closest = new Map<string, number>();

  advance(trace: Comparison[]): 'flipped' | 'closer' | undefined {
    const known = this.ways.size;
    let isCloser = false;
    for (const { site, holds } of trace) this.ways.add(`${site} ${holds}`);
    for (const comparison of trace) {
      const { site, holds } = comparison;
      const distance = Math.abs(gapOf(comparison) ?? Infinity);
      if (this.ways.has(`${site} ${!holds}`) || distance >= (this.closest.get(site) ?? Infinity)) continue;
      this.closest.set(site, distance);
      isCloser = true;
    }
    return this.ways.size > known ? 'flipped' : isCloser ? 'closer' : undefined;
  }
}

/** Runs none of the value's own code. */
function operandOf(value: unknown, hasKeys = false): Operand {
  if (isScalar(value)) return value;
  if (typeof value !== 'object' || value === null || types.isProxy(value)) return undefined;
  if (types.isDate(value)) return Date.prototype.getTime.call(value);
  if (types.isRegExp(value)) return value;
  const items = itemsOf(value) ?? (hasKeys ? Object.keys(value) : undefined);
  return items?.slice(0, LIMITS.items).filter(isScalar);
}

function itemsOf(value: object): unknown[] | undefined {
  if (types.isSet(value)) return Array.from<unknown>(Set.prototype.keys.call(value));
  if (types.isMap(value)) return Array.from<unknown>(Map.prototype.keys.call(value));
  return Array.isArray(value) ? value : undefined;
}

export function isScalar(value: unknown): value is string | number {
  return typeof value === 'string' || typeof value === 'number';
}
