// One package of a workspace as a project that the engine can run.
import path from 'node:path';
import type { Member } from '../../project/package-folders.js';
import { readManifest } from '../../project/packages.js';
import { relativePath } from '../../project/paths.js';
import type { Invocation, Project } from '../../project/project.js';
import { chooseRunner } from '../runners/choose-runner.js';
import { LATE_VARIABLES, packageVariables, pathVariable } from '../runners/test-environment.js';
import { hasManifest, runnerConfigsAmong, runnerReading } from './test-setup.js';

/** The package as an audit inside it sees it. A project of Nx has no package.json, and so is seen from the root. */
export function projectOf(workspace: Project, member: Member, runnerConfig?: string): Project {
  const { folder } = member;
  if (!hasManifest(member)) {
    const [adapter] = runnerConfigsAmong(member).map(runnerReading);
    return { ...workspace, runner: adapter && { name: adapter.name, args: [], nodeArgs: [], env: {}, cwd: folder } };
  }
  const root = path.join(workspace.root, folder);
  const manifest = readManifest(root);
  const prefix = folder === '.' ? '' : `${folder}/`;
  return {
    root,
    manifest,
    runner: chooseRunner(root, manifest, runnerConfig && path.join(root, runnerConfig)),
    files: workspace.files.filter((file) => file.startsWith(prefix)).map((file) => file.slice(prefix.length)),
  };
}

/** The whole workspace under one package's runner, so that its tests can judge the mutants of another. */
export function withRunnerOf(workspace: Project, own: Project): Project {
  const folder = relativePath(workspace.root, own.root);
  return { ...workspace, runner: own.runner && folder !== '' ? startedIn(folder, own, own.runner) : own.runner };
}

function startedIn(folder: string, { manifest }: Project, runner: Invocation): Invocation {
  const here = `${LATE_VARIABLES.PWD}/${folder}`;
  const moved = JSON.parse(JSON.stringify(runner), (_, value: unknown) =>
    typeof value === 'string' ? value.replaceAll(LATE_VARIABLES.PWD, () => here) : value,
  ) as Invocation;
  const first = moved.envLoaders?.[0] ?? moved;
  first.env = {
    ...packageVariables(manifest),
    INIT_CWD: here,
    [pathVariable()]: `${here}/node_modules/.bin${path.delimiter}${LATE_VARIABLES.PATH}`,
    ...first.env,
  };
  return { ...moved, cwd: path.posix.join(folder, runner.cwd ?? '') };
}
