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

export type Status =
  'Killed' | 'Timeout' | 'RuntimeError' | 'Survived' | 'NoCoverage' | 'CompileError' | 'Ignored' | 'Pending';

export function isDetected(status: Status): boolean {
  return status === 'Killed' || status === 'Timeout' || status === 'RuntimeError';
}

export function isUndetected(status: Status): boolean {
  return status === 'Survived' || status === 'NoCoverage';
}
