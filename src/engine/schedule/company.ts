import type { TestFile } from '../../runtime/protocol.js';
import type { MutatedProject } from '../mutated-project.js';

/**
 * Where all test files share one process, a file that fails alone may count on what the others set up. This gives it the
 * least company with which it passes, for all later runs, and answers whether there is any.
 */
export async function passesInCompany({ suite, lanes: [lane] }: MutatedProject, file: TestFile): Promise<boolean> {
  if (!suite.sharesProcess || suite.testFiles.length === 1 || file.company) return false;
  for (const company of ['loaded', 'run'] as const) {
    const { outcome } = await lane.run({ file: { ...file, company }, fresh: true });
    if (outcome !== 'passed') continue;
    file.company = company;
    return true;
  }
  return false;
}
