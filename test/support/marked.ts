import { expect, it } from 'vitest';
import { lazyTypes, TypeLoader } from '../../src/audit/lazy-types.js';
import { runStaticChecks } from '../../src/audit/static-checks.js';
import type { Finding } from '../../src/domain/finding.js';
import { importGraphOf } from '../../src/project/import-graph.js';
import type { Project } from '../../src/project/project.js';
import { rolesIn } from '../../src/project/roles.js';

export async function checkStatically(project: Project) {
  const { root } = project;
  const roleOf = rolesIn(project);
  const files = project.files.filter((file) => roleOf(file) === 'test');
  const load = lazyTypes(new TypeLoader(root), { all: () => files, source: () => [] });
  let loadedTypes = false;
  const types = () => {
    loadedTypes = true;
    return load.types();
  };
  const result = await runStaticChecks({ project, roleOf, graph: importGraphOf(project), ...load, types }, files);
  return { ...result, loadedTypes };
}

const labelOf = ({ rule, kind }: Finding) => rule ?? kind;

/** A line that ends in `// ! name` must give that finding, and no other line any. */
export function findsWhatIsMarked(
  projectOf: (tests: Record<string, string>) => Project,
  tests: Record<string, string>,
) {
  let checked: ReturnType<typeof checkStatically> | undefined;
  it.each(Object.keys(tests))('finds what is marked in %s', async (file) => {
    const { findings, notices } = await (checked ??= checkStatically(projectOf(tests)));
    const lines = (tests[file] ?? '').split('\n').map((line) => line.trim());
    const marked = lines.flatMap(
      (line) =>
        /\/\/ ! (.*)/
          .exec(line)?.[1]
          ?.split(' ')
          .map((label) => `${label}: ${line}`) ?? [],
    );
    const found = findings
      .filter(({ double }) => double.file === file)
      .map((finding) => `${labelOf(finding)}: ${lines[finding.double.line - 1]}`);
    expect(notices).toEqual([]);
    expect(found.sort()).toEqual(marked.sort());
  });
}
