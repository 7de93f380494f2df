import { contains } from '../syntax/tree.js';
import type { Place } from './call-site.js';
import type { IoReader } from './io.js';
import type { Program } from './program.js';

/** How much of a mocked module can be real without I/O. */
export type SafeToUnmock = 'module' | 'export' | 'nothing';

/**
 * Judges the module that holds `code`, and the export that does, as the finding judged `code` itself: the test file's
 * other mocks stay, and importing an `inert` file runs nothing.
 */
export function safeToUnmock(
  program: Program,
  io: IoReader,
  code: Place,
  { mocked, inert }: { mocked: Map<string, boolean>; inert: ReadonlySet<string> },
): SafeToUnmock {
  const module = program.file(code.file);
  const reader = io.given(new Map([...mocked].filter(([file]) => file !== code.file)));
  if (!module || reader.ofImport(module, inert)) return 'nothing';
  if (!reader.ofCode(module)) return 'module';
  const holder = module.statements.find(({ pos, end }) => contains({ start: pos, end }, code));
  return holder && !reader.ofCode(holder) ? 'export' : 'nothing';
}
