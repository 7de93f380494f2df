import type { Edit } from '../edit/edit.js';

export interface DoubleAccess {
  /** Stands for the double within the test, once `edit` is made. */
  expression: string;
  edit: Edit;
}
