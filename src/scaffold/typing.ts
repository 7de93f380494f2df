import type { Node } from '@babel/types';
import MagicString from 'magic-string';
import { uniqueBy } from '../domain/collections.js';
import type { TypeError } from '../types/program.js';
import { dottedName, parseCode, pathTo, spanOf } from '../syntax/tree.js';
import type { FakeWriter } from './fakes/fake-writer.js';
import { supportFile } from './fakes/support-file.js';

/** A value is not of the type that its place asks for. */
const MISMATCH = new Set([2322, 2345, 2353, 2559, 2561, 2739, 2740, 2741, 2769, 2375, 2379, 2820]);
/** A cast between types that have too little in common. */
const FAR_CAST = 2352;
const CALLS_WITH_OWN_TYPES = /^(it|describe|expect|unchecked|(\w+\.)?assert\.\w+)$/;

/**
 * Marks as `unchecked` each value that the run showed to work but that its declared type rejects, as a generic or
 * branded one may. Nothing when there is no such value.
 */
export function markUnchecked(code: string, errors: TypeError[], fakes: FakeWriter = supportFile): string | undefined {
  const ast = parseCode('draft.ts', code);
  const values = errors
    .filter((error) => MISMATCH.has(error.code))
    .flatMap(({ start }) => valueAt(pathTo(ast, { start, end: start + 1 })) ?? []);
  const casts = errors
    .filter((error) => error.code === FAR_CAST)
    .flatMap(
      ({ start }) => pathTo(ast, { start, end: start + 1 }).find((node) => node.type === 'TSAsExpression') ?? [],
    );
  if (values.length + casts.length === 0) return undefined;
  const edited = new MagicString(code);
  for (const cast of new Set(casts)) edited.appendLeft(spanOf(cast.typeAnnotation).start, 'unknown as ');
  for (const value of uniqueBy(values, ({ start }) => start)) {
    const { start, end } = spanOf(value);
    const isPartial = value.type === 'CallExpression' && dottedName(value.callee) === 'partial';
    if (isPartial) edited.overwrite(start, start + 'partial'.length, 'unchecked');
    else {
      const [opening = '', closing = ''] = fakes
        .unchecked(value.type === 'ArrowFunctionExpression' ? '(\0)' : '\0')
        .split('\0');
      edited.appendLeft(start, opening).prependRight(end, closing);
    }
  }
  return edited.toString();
}

/** The argument, field or returned value around an error. `holders` runs from the error outward. */
function valueAt(holders: Node[]): Node | undefined {
  for (const [index, node] of holders.entries()) {
    const parent = holders[index + 1];
    if (node.type === 'ReturnStatement') return node.argument ?? undefined;
    if (parent?.type !== 'CallExpression' && parent?.type !== 'NewExpression') {
      if (node.type === 'ObjectProperty' && parent && holders[index + 2]?.type === 'VariableDeclarator')
        return node.value;
      continue;
    }
    const callee = dottedName(parent.callee) ?? '';
    if (CALLS_WITH_OWN_TYPES.test(callee)) return undefined;
    if (parent.callee === node) continue;
    if (callee === 'partial') return parent;
    // A fake keeps its own type, and only the member at fault loses its.
    const member = holders.slice(0, index).findLast((holder) => holder.type === 'ObjectProperty');
    return callee === 'fake' && member?.type === 'ObjectProperty' && !member.shorthand ? member.value : node;
  }
  return undefined;
}
