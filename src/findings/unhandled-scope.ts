// An audit of a few lines concerns an answer that is asked for on one of them, and one that is read on one of them.
import type { File } from '@babel/types';
import { t } from '../syntax/babel-types.js';
import { pathTo, type Span } from '../syntax/tree.js';

/** The lines on which the answer to a call can break the audited code: any if the call is audited, or else the audited ones of its function. */
export function linesAtStake(
  call: Span & { line: number },
  syntax: () => File,
  isAudited: (line: number) => boolean,
): 'any' | number[] {
  if (isAudited(call.line)) return 'any';
  const last = pathTo(syntax(), call).findLast((node) => t.isFunction(node))?.loc?.end.line ?? call.line;
  return Array.from({ length: last - call.line }, (_, index) => call.line + 1 + index).filter(isAudited);
}
