import { adapterOf, ADAPTERS } from '../engine/runners/adapters.js';
import type { Project } from '../project/project.js';
import type { WritableDialect } from '../syntax/dialects/dialect.js';

/** The dialect of the project's runner. An audit that only reads may have no runner, and takes the first one's. */
export function dialectOf({ runner }: Project): WritableDialect {
  return adapterOf(runner ?? { name: ADAPTERS[0]?.name ?? '' }).dialect;
}
