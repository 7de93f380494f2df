// One package of a workspace as a project that the engine can run.
import path from 'node:path';
import type { Build } from '../../project/build.js';
import type { Member } from '../../project/package-folders.js';
import { readManifest } from '../../project/packages.js';
import { relativePath } from '../../project/paths.js';
import type { Invocation, Project } from '../../project/project.js';
import { projectWith } from '../load-project.js';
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
  const prefix = folder === '.' ? '' : `${folder}/`;
  const files = workspace.files.filter((file) => file.startsWith(prefix)).map((file) => file.slice(prefix.length));
  return projectWith({ root, manifest: readManifest(root), files }, runnerConfig && path.join(root, runnerConfig));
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
  return {
    ...moved,
    cwd: path.posix.join(folder, runner.cwd ?? ''),
    build: runner.build && builtIn(folder, runner.build),
  };
}

function builtIn(folder: string, { compilations, copySteps, keptFiles }: Build): Build {
  const moved = (file: string): string => path.posix.join(folder, file);
  return {
    compilations: compilations.map((each) => ({
      ...each,
      tsconfig: moved(each.tsconfig),
      rootDir: moved(each.rootDir),
      outDir: each.outDir && moved(each.outDir),
    })),
    copySteps: copySteps.map((step) => ({ ...step, cwd: moved(step.cwd) })),
    keptFiles: keptFiles.map(moved),
  };
}
