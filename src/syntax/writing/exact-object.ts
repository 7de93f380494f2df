import type { ObjectPattern, Pattern } from '../../domain/calls/pattern.js';
import { renderFields } from '../../domain/calls/render.js';
import type { AssertionWriter } from '../dialects/dialect.js';

/** An expected object, for a library that would tell it from the usual literal. Nothing for any other. */
export function exactObject(
  object: ObjectPattern,
  { overlooks = [], matchers }: Pick<AssertionWriter, 'overlooks' | 'matchers'>,
  render: (field: Pattern) => string,
): string | undefined {
  if (overlooks.includes('undefined')) return undefined;
  const literal = renderFields(Object.entries(object.fields).map(([key, field]) => [key, render(field)]));
  const isPlain = !object.hasMore && (object.class === undefined || overlooks.includes('classes'));
  return isPlain ? literal : matchers.objectWith(literal);
}
