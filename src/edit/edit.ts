import { contains, type Span } from '../syntax/tree.js';
import type { Import } from './render-imports.js';
import type { Splice } from './splices.js';

/** A change to one file that is not made yet. It refers to the file's original text, so edits combine freely. */
export interface Edit {
  splices: Splice[];
  /** What the new code needs. The file gets those that it lacks. */
  imports: Import[];
}

export const NO_EDIT: Edit = { splices: [], imports: [] };

export function combine(...edits: Edit[]): Edit {
  return { splices: edits.flatMap(({ splices }) => splices), imports: edits.flatMap(({ imports }) => imports) };
}

export function importing(...imports: Import[]): Edit {
  return { splices: [], imports };
}

/** The edit without what it changes inside `span`. */
export function exceptWithin(span: Span, edit: Edit): Edit {
  return { ...edit, splices: edit.splices.filter((splice) => !contains(span, splice)) };
}
