import type { Copy } from '../domain/calls/copy.js';
import { isObjectPattern } from '../domain/calls/pattern.js';
import { renderValue } from '../domain/calls/render.js';
import type { OtherAnswer } from '../runtime/protocol.js';
import type { MockWriter } from '../syntax/dialects/dialect.js';
import type { TracedDouble } from './doubles.js';
import type { NamedDouble, Stub } from './pinned-stub.js';

const FAILS = { direct: 'throws', promise: 'rejects', observable: 'emits an error' };
/** A longer answer is easier to derive from the usual one than to read. */
const LONGEST_VALUE = 160;

export function describeLack({ call }: TracedDouble, { path, value, delivery }: OtherAnswer): string {
  if (value === undefined) return `${call.name} never ${FAILS[delivery]}`;
  return path.length === 0
    ? `${call.name} never answers ${describeValue(value)}`
    : `${call.name} never gives an answer whose ${path.join('.')} is ${describeValue(value)}`;
}

/** A line of code. Since the answer outlasts the test unless it `isOnce`, that is best wherever one call needs it. */
export function adviceInCode(double: NamedDouble, stub: Stub, isOnce: boolean, write: MockWriter): string | undefined {
  if (stub.value.length > LONGEST_VALUE) return undefined;
  const { expression, isTypedAsMock, importFrom } = double;
  const imports = [
    ...(importFrom === undefined ? [] : [`${expression.replace(/\..*/, '')} from '${importFrom}'`]),
    ...(stub.fromRxjs === undefined ? [] : [`${stub.fromRxjs} from 'rxjs'`]),
  ];
  const line = write.answer(isTypedAsMock ? expression : write.asMock(expression), { ...stub, isOnce });
  return `Add a test with that answer${imports.length > 0 ? `, using ${imports.join(' and ')}` : ''}: ${line}`;
}

/** For a double, an answer or a call that no single line of code can name. `earlier` calls keep their answers. */
export function adviceInWords(name: string, { path, value, delivery, response }: OtherAnswer, earlier: number): string {
  const subject = earlier === 0 ? name : `call ${earlier + 1} of ${name}`;
  const start = `Add a test in which ${subject}`;
  if (value === undefined) return `${start} ${FAILS[delivery]}.`;
  if (response) return `${start} answers a Response with the status ${response.status}.`;
  const text = renderValue(value, LONGEST_VALUE);
  const shown = text.endsWith('…') ? describeValue(value) : text;
  return path.length === 0
    ? `${start} answers ${shown}.`
    : `${start} gives its usual answer, but with ${path.join('.')} set to ${shown}.`;
}

/** A value that is only a sample of its kind is named by that kind. */
function describeValue(value: Copy): string {
  if (Array.isArray(value) && value.length > 0) return 'a list with items';
  if (value === 'other') return 'another text';
  return isObjectPattern(value) ? 'an object' : renderValue(value);
}
