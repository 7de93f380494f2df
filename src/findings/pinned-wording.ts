import type { Copy } from '../domain/calls/copy.js';
import { isObjectPattern, type Pattern } from '../domain/calls/pattern.js';
import { renderValue } from '../domain/calls/render.js';
import type { OtherAnswer } from '../runtime/protocol.js';
import type { MockWriter } from '../syntax/dialects/dialect.js';
import type { TracedDouble } from './doubles.js';

export function describeLack({ call }: TracedDouble, { path, value, promised }: OtherAnswer): string {
  if (value === undefined) return `${call.name} never ${promised ? 'rejects' : 'throws'}`;
  return path.length === 0
    ? `${call.name} never answers ${describeValue(value)}`
    : `${call.name} never answers with ${describeValue(value)} for ${path.join('.')}`;
}

/** `answer` is missing for a failure. */
export function adviceFor(
  { double, isMock, site }: TracedDouble,
  { promised }: OtherAnswer,
  answer: Pattern | undefined,
  write: MockWriter,
): string {
  const fails = answer === undefined;
  const value = fails ? "new Error('failed')" : renderValue(answer, 160);
  if (!isMock || !(site.isExpression || site.specifier !== undefined))
    return `Add a test in which it ${fails ? 'fails' : `answers ${value}`}.`;
  const [success, failure] = promised ? (['resolves', 'rejects'] as const) : (['returns', 'throws'] as const);
  return `Add a test with that answer: ${write.answer(double.name, { how: fails ? failure : success, value })}`;
}

/** A value that is only a sample of its kind is named by that kind. */
function describeValue(value: Copy): string {
  if (Array.isArray(value) && value.length > 0) return 'a list with items';
  if (value === 'other') return 'another text';
  return isObjectPattern(value) ? 'an object' : renderValue(value);
}
