// `using` calls a method that the code never names.
import { ts } from '@ts-morph/common';
import { findInCode } from '../../types/nodes.js';
import type { Field } from '../explore/plan.js';
import type { ShapeSource } from './context.js';

/** How the compiler names a member under one of the two symbols. */
const DISPOSER = /^__@(asyncDispose|dispose)@/;

/** The methods among `members` that release a resource, if the code has a `using` declaration. */
export function disposersAmong({ usage }: ShapeSource, members: ts.Symbol[]): Field[] {
  const symbols = members.flatMap(({ name }) => DISPOSER.exec(name)?.[1] ?? []);
  if (symbols.length === 0 || !findInCode(usage.code, ts.isVariableDeclarationList).some(isUsing)) return [];
  return symbols.map((symbol) => {
    const answer = { name: 'value', promised: symbol === 'asyncDispose', mayFail: false, isQuiet: true };
    return { name: `[Symbol.${symbol}]`, shape: { kind: 'function', answers: { '': answer } } };
  });
}

function isUsing({ flags }: ts.VariableDeclarationList): boolean {
  return (flags & ts.NodeFlags.Using) !== 0;
}
