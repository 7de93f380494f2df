import type { Chooser, Place } from './choose.js';
import type { ResponseShape, Value } from './plan.js';

const WITHOUT_BODY = [204, 205, 304];
const NO_BODY: Value = { kind: 'plain', copy: null };
const NOT_JSON: Value = { kind: 'plain', copy: 'not JSON' };

/** A real `Response`, whose `ok`, status and body cannot contradict each other as a fake's could. */
export function chooseResponse(
  chooser: Chooser,
  { maker, statuses, body, options }: ResponseShape,
  place: Place,
): Value {
  const { key, subject } = place;
  const status = chooser.pick(`${key}.status`, statuses, (option) => `${subject} answers ${option}`);
  const others = chooser.value(
    { kind: 'object', fields: options, isPartial: false },
    { ...place, subject: place.name },
  );
  const fields: Record<string, Value> = {
    ...(status !== 200 && { status: { kind: 'plain', copy: status } }),
    ...(others.kind === 'object' && others.fields),
  };
  const made = (content: Value, isJson = false): Value => ({
    kind: 'instance',
    maker: isJson ? `${maker}.json` : maker,
    isNew: !isJson,
    args: Object.keys(fields).length > 0 ? [content, { kind: 'object', fields, isPartial: false }] : [content],
    assigned: {},
  });

  if (!body || WITHOUT_BODY.includes(status)) return made(NO_BODY);
  if (body.mayBeMalformed && chooser.pick(`${key}.malformed`, [false, true], () => `${subject} answers no JSON`))
    return made(NOT_JSON);
  const [shape, kind] = status >= 400 ? [body.ofFailure, 'failure'] : [body.shape, 'body'];
  const content = chooser.value(shape, { key: `${key}.${kind}`, name: 'body', subject, verb: 'answers' });
  return made(asData(content), body.as === 'json');
}

/** A body has no type to satisfy, so no part of it is marked as partial or built by a typed function. */
function asData(value: Value): Value {
  if (value.kind === 'list') return { ...value, items: value.items.map(asData) };
  if (value.kind !== 'object' || value.name !== undefined) return value;
  const fields = Object.fromEntries(Object.entries(value.fields).map(([key, field]) => [key, asData(field)]));
  return { ...value, fields, ...(value.isPartial && { isPartial: false, type: undefined }) };
}
