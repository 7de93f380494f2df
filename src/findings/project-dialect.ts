import { adapterOf, ADAPTERS } from '../engine/runners/adapters.js';
import type { Project } from '../project/project.js';
import { writtenDialect } from '../project/written-dialect.js';
import type { WritableDialect } from '../syntax/dialects/dialect.js';
import type { DoubleSite } from '../syntax/double-sites.js';

/**
 * The dialect of advice for a test file, or for one double in it.
 * An audit that only reads may have no runner, and takes the first one's.
 */
export function dialectOf(project: Project, file: string, site?: DoubleSite): WritableDialect {
  return writtenDialect(
    project,
    adapterOf(project.runner ?? { name: ADAPTERS[0]?.name ?? '' }).dialect,
    file,
    site?.madeWith,
  );
}
