import { fixture, type TestProject } from './project.js';

export async function git(project: TestProject, ...args: string[]) {
  const result = await project.run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args]);
  if (result.failed) throw new Error(result.all);
  return result.stdout;
}

export async function commitAll(project: TestProject) {
  await git(project, 'add', '--all');
  await git(project, 'commit', '--quiet', '--message', 'change');
}

/** A fixture with one commit on `main`. */
export async function repository(name: string, files: Record<string, string> = {}) {
  const project = fixture(name, { '.gitignore': 'node_modules\n', ...files });
  await git(project, 'init', '--quiet', '--initial-branch', 'main');
  await commitAll(project);
  return project;
}

export function edit(project: TestProject, file: string, from: string | RegExp, to: string) {
  const changed = project.read(file).replace(from, to);
  if (changed === project.read(file)) throw new Error(`${file} has no ${from}`);
  project.write(file, changed);
}
