import { ts } from '@ts-morph/common';
import type { Field, Shape } from '../explore/plan.js';
import { originsOf, type ShapeSource, type Site } from './context.js';
import { methodCalledOn, usesFrom } from './flow.js';
import { textShape } from './texts.js';

const KEYED = /^(Headers|URLSearchParams)$/;

/** Real headers or search parameters, with the keys that are asked for, where the code copies or walks them as no fake allows. */
export function headersShape(shapes: ShapeSource, typeName: string, site: Site): Shape | undefined {
  if (!KEYED.test(typeName)) return undefined;
  const uses = usesFrom(shapes, originsOf(shapes, site));
  if (!uses.some(isReadWhole)) return undefined;
  const asked = new Map<string, ts.Node[]>();
  for (const { name, call } of uses.flatMap((use) => methodCalledOn(use) ?? [])) {
    const key = call.arguments[0] && shapes.program.checker.getTypeAtLocation(call.arguments[0]);
    if (/^(get|getAll|has)$/.test(name) && key?.isStringLiteral())
      asked.set(key.value, [...(asked.get(key.value) ?? []), call]);
  }
  const fields = [...asked].map(([name, reads]): Field => ({
    name,
    shape: textShape(shapes, { name, within: [], reads }),
    isOptional: true,
  }));
  const args: Field[] = [{ name: site.name, shape: { kind: 'object', fields, isPartial: false } }];
  return { kind: 'instance', maker: typeName, isNew: true, args, assigned: [] };
}

function isReadWhole(use: ts.Node): boolean {
  const { parent } = use;
  if (ts.isForOfStatement(parent) || ts.isSpreadElement(parent)) return true;
  const taker = ts.isNewExpression(parent) || ts.isCallExpression(parent) ? parent.expression.getText() : '';
  return (
    KEYED.test(taker) ||
    /^(Object\.fromEntries|Array\.from)$/.test(taker) ||
    /^(entries|keys|values|forEach|toString)$/.test(methodCalledOn(use)?.name ?? '')
  );
}
