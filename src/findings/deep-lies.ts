// Lies inside an answer, and literals that the type does not list.
import { renderValue } from '../domain/calls/render.js';
import { kindInWords } from '../domain/calls/value-kind.js';
import type { Misfit } from '../types/value-misfits.js';
import { harmOfField } from './lie-harm.js';
import type { Lie } from './lie.js';

export function deepLieOf(misfit: Misfit): Lie {
  const { field, value, kind, isWrongLiteral, allowed } = misfit;
  const name = nameOf(field);
  const isShown = isWrongLiteral || (typeof value !== 'object' && kind !== 'null');
  const given = isWrongLiteral
    ? renderValue(value, 40)
    : isShown
      ? `the ${kind} ${renderValue(value, 40)}`
      : kindInWords(kind);
  const subject = field.length > 0 ? `In the mock's answer, ${name}` : "The mock's answer";
  return {
    field,
    message: `${subject} is ${given}, but the type allows only ${allowed}.`,
    advice:
      field.length > 0 ? `Give ${name} a value that the type allows.` : 'Answer with a value that the type allows.',
    harmTo: (uses) => harmOfField(misfit, name, uses),
  };
}

/** `items[0].state` */
function nameOf(field: string[]): string {
  const steps = field.map((key) => (/^\d+$/.test(key) ? `[${key}]` : `.${key}`));
  return steps.join('').replace(/^\./, '') || 'the answer';
}
