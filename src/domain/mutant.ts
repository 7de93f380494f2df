/** Lines and columns count from 1, as in the report. */
export interface Position {
  line: number;
  column: number;
}

export interface Mutant {
  id: string;
  file: string;
  mutatorName: string;
  location: { start: Position; end: Position };
  /** Offsets into the file's text, without a byte-order mark. */
  start: number;
  end: number;
  original: string;
  replacement: string;
  /** Why a comment or the config switched it off. */
  ignored?: string;
}

/** Our own mutators: the mistakes that people make in a call to a collaborator. */
export const SEAM_MUTATORS = ['WrongArgument', 'MissingArgument', 'DroppedCall'] as const;

/** Stryker's mutants are numbered from 0. Those that we add to them have ids from here on. */
export const FIRST_ADDED_ID = 1e12;

export function isSeam({ mutatorName }: Pick<Mutant, 'mutatorName'>): boolean {
  return (SEAM_MUTATORS as readonly string[]).includes(mutatorName);
}

/** Whether Stryker alone would not make it: a seam mutant, or one under a type assertion. */
export function isAdded(mutant: Pick<Mutant, 'id' | 'mutatorName'>): boolean {
  return isSeam(mutant) || Number(mutant.id) >= FIRST_ADDED_ID;
}

export type Status =
  'Killed' | 'Timeout' | 'RuntimeError' | 'Survived' | 'NoCoverage' | 'CompileError' | 'Ignored' | 'Pending';

export function isDetected(status: Status): boolean {
  return status === 'Killed' || status === 'Timeout' || status === 'RuntimeError';
}

export function isUndetected(status: Status): boolean {
  return status === 'Survived' || status === 'NoCoverage';
}

/** The parts of a file to mutate: all of it, or the mutants that lie wholly within one of the ranges. */
export type Ranges = true | Mutant['location'][];

export function liesWithin({ start, end }: Mutant['location'], ranges: Ranges): boolean {
  const isInOrder = (a: Position, b: Position): boolean => (a.line - b.line || a.column - b.column) <= 0;
  return ranges === true || ranges.some((range) => isInOrder(range.start, start) && isInOrder(end, range.end));
}

export function offsetsIn(text: string): (position: Position) => number {
  const lineStarts = lineStartsIn(text);
  return ({ line, column }) => (lineStarts[line - 1] ?? text.length) + column - 1;
}

export function positionsIn(text: string): (offset: number) => Position {
  const lineStarts = lineStartsIn(text);
  return (offset) => {
    const index = lineStarts.findLastIndex((start) => start <= offset);
    return { line: index + 1, column: offset - (lineStarts[index] ?? 0) + 1 };
  };
}

function lineStartsIn(text: string): number[] {
  return [0, ...[...text.matchAll(/\r\n|[\n\r\u2028\u2029]/g)].map((end) => end.index + end[0].length)];
}
