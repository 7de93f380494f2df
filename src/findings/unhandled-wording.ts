import type { Breakage, Finding } from '../domain/finding.js';
import type { Absence } from '../types/absences.js';
import type { TracedDouble } from './doubles.js';

export function unhandledFinding({ double, call }: TracedDouble, breakage: Breakage): Finding {
  const { answer, at, error } = breakage;
  const outcome = answer.value === undefined ? 'leaves it uncaught' : 'throws';
  return {
    kind: 'unhandled',
    confidence: 'proven',
    quiet: false,
    double,
    mutantIds: [],
    message: `${call.callee} may answer with ${answer.text}, which no test tries. Then ${at.file}:${at.line} ${outcome}: ${error}.`,
    advice: adviceOn(answer),
    evidence: [],
    breakage,
  };
}

/** Without an absence, the answer is a rejection. */
export function describeAbsence(absence: Absence | undefined): string {
  if (!absence) return 'a rejection';
  const value = absence.is === 'empty' ? '[]' : absence.is;
  if (absence.path.length === 0) return value;
  const field = absence.path
    .map((key, index) => (/^\d+$/.test(key) ? `[${key}]` : index > 0 ? `.${key}` : key))
    .join('');
  return absence.is === 'undefined' ? `no ${field}` : `${value} as ${field}`;
}

function adviceOn({ value }: Breakage['answer']): string {
  if (value === undefined)
    return 'Await the promise, or give it a .catch(). By default Node ends the process otherwise.';
  return Array.isArray(value)
    ? 'Handle the empty list, or narrow the type to [T, ...T[]] if there is always an item.'
    : 'Handle that answer, or narrow the type if the real one never gives it.';
}
