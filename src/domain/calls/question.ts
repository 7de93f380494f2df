import { copyValue, reviveValue, type Copy } from './copy.js';

/** What a branch tests a value for. */
export type Question =
  { asks: 'truthy' | 'nullish' | 'empty' | 'which' | 'failure' } | { asks: 'compare'; operator: string; with: Copy };

/** Which way the branch goes for a value. Values that it treats alike have the same outcome. */
export function outcomeOf(question: Question, value: unknown): unknown {
  if (question.asks === 'truthy') return Boolean(value);
  if (question.asks === 'nullish') return value === null || value === undefined;
  if (question.asks === 'empty') return Array.isArray(value) && value.length > 0;
  if (question.asks !== 'compare') return JSON.stringify(copyValue(value));
  const [a, b] = [value, reviveValue(question.with)] as [number, number];
  if (question.operator === '==' || question.operator === '!=') return a == b;
  if (question.operator === '<' || question.operator === '>=') return a < b;
  return question.operator === '>' || question.operator === '<=' ? a > b : a === b;
}
