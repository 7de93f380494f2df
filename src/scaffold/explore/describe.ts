// The words for a chosen value in a test's title.
import { renderValue } from '../../domain/calls/render.js';
import { plural } from '../../domain/collections.js';
import { FROZEN_TIME, type Shape } from './plan.js';
import { DAY_MS } from './samples.js';

const UNITS = { day: DAY_MS, hour: 3_600_000, minute: 60_000, second: 1000, millisecond: 1 };

export function describeDate(time: string): string {
  const ahead = Date.parse(time) - Date.parse(FROZEN_TIME);
  if (ahead === 0) return 'now';
  if (Math.abs(ahead) === DAY_MS) return ahead > 0 ? 'in the future' : 'in the past';
  const [unit, ms] = Object.entries(UNITS).find(([, size]) => ahead % size === 0) as [string, number];
  return `${plural(Math.abs(ahead) / ms, unit)} ${ahead > 0 ? 'from now' : 'ago'}`;
}

export function describeText(text: string): string {
  if (text.trim() === '') return text === '' ? 'empty' : 'blank';
  return /^a{3,}(@|$)|\D123\d*(@|$)/.test(text) ? `${text.length} characters long` : renderValue(text, 40);
}

export function describeShape(shape: Shape): string {
  if ('words' in shape && shape.words) return shape.words;
  if (shape.kind === 'fixed')
    return shape.value.kind === 'named'
      ? shape.value.code
      : 'copy' in shape.value
        ? renderValue(shape.value.copy ?? null)
        : 'empty';
  if (shape.kind === 'union') return describeShape(shape.members[0] as Shape);
  const tag = shape.kind === 'object' && shape.fields.find((field) => field.shape.kind === 'fixed');
  const noun =
    shape.kind === 'instance'
      ? shape.maker.replace(/\..*/, '')
      : (shape.kind === 'object' && shape.type?.match(/^\w+$/)?.[0]) || shape.kind;
  const article = `${/^[aeio]/i.test(noun) ? 'an' : 'a'} ${noun}`;
  return tag && noun === 'object' ? `${article} whose ${tag.name} is ${describeShape(tag.shape)}` : article;
}
