// The signs of where a workspace's tests are run.
import path from 'node:path';
import { CODE_FILE, TEST_FILE } from '../../project/file-names.js';
import type { Member } from '../../project/package-folders.js';
import { dependsOn, readManifest, type Manifest } from '../../project/packages.js';
import type { Invocation, Project } from '../../project/project.js';
import { testScriptOf } from '../../project/test-script.js';
import { readText } from '../../project/text.js';
import { keyName, parseCode, walk } from '../../syntax/tree.js';
import type { RunnerAdapter } from '../runners/adapter.js';
import { ADAPTERS } from '../runners/adapters.js';
import { commandsIn } from '../test-script/shell.js';

const IN_TEST_FOLDER = /(^|\/)(tests?|specs?)\//;
const TASK_RUNNER = /^(turbo|nx|lerna|lage|wsrun|moon|rush)$/;
const PACKAGE_MANAGER = /^(npm|pnpm|yarn|bun)$/;
const IN_PACKAGES = /^(-r|--recursive|-F|--filter|-ws?|--workspaces?|workspaces?)(=|$)/;
const LISTS_PROJECTS = ['projects', 'workspace'];
const DOES_NOTHING = /^(echo|exit|true|:)$/;
/** Their tests are named as a runner's are. */
const BROWSER_TOOLS = ['@playwright/test', 'cypress'];
const SHELL = { root: '.', cwd: '.', variables: {}, env: {}, envLoaders: [], callers: [] };

export function hasTestFiles({ folder, files }: Member): boolean {
  return files.some((file) => {
    const local = folder === '.' ? file : file.slice(folder.length + 1);
    return CODE_FILE.test(file) && (TEST_FILE.test(local) || IN_TEST_FOLDER.test(local));
  });
}

/** Whether it is worth starting the package's tests. Only its runner can tell that there are some. */
export function mayHaveTests(member: Member, manifest: Manifest, runner: Invocation | undefined): boolean {
  const commands = commandsIn(testScriptOf(manifest)?.text ?? '', SHELL);
  const hasScript = commands.some(({ words: [program = ':'] }) => !DOES_NOTHING.test(program));
  if (!runner) return hasScript && hasTestFiles(member);
  if (hasScript && runner.unreadScript === undefined) return true;
  const isOwnRunner = dependsOn(manifest, runner.name) || runnerConfigsAmong(member).length > 0;
  return hasTestFiles(member) && (isOwnRunner || !BROWSER_TOOLS.some((name) => dependsOn(manifest, name)));
}

/** Whether the package has a test script or a runner's config of its own. */
export function setsUpTests(root: string, member: Member): boolean {
  if (runnerConfigsAmong(member).length > 0) return true;
  const script = hasManifest(member) ? testScriptOf(readManifest(path.join(root, member.folder))) : undefined;
  return script !== undefined && hasTestFiles(member);
}

export function hasManifest({ folder, files }: Member): boolean {
  return files.includes(path.posix.join(folder, 'package.json'));
}

/** The configs at the top of a package that a runner would read. */
export function runnerConfigsAmong({ folder, files }: Member): string[] {
  return files.filter((file) => path.posix.dirname(file) === folder && runnerReading(file));
}

export function runnerReading(config: string): RunnerAdapter | undefined {
  const name = path.posix.basename(config);
  return ADAPTERS.find(
    ({ configFile, configHint }) => configFile.test(name) || name.startsWith(`${configHint}.config.`),
  );
}

/** Whether the test script, or one that it calls, has a package manager or a task runner test the packages. */
export function handsTestsToPackages(manifest: Manifest): boolean {
  const { scripts = {} } = manifest;
  const called = new Set([testScriptOf(manifest)?.name ?? 'test']);
  for (const name of called) {
    for (const { words } of commandsIn(scripts[name] ?? '', SHELL)) {
      const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
      if (has(TASK_RUNNER) || (has(PACKAGE_MANAGER) && has(IN_PACKAGES))) {
        if (has(/test|^t$/) || ADAPTERS.some(({ commandWord }) => commandWord && has(commandWord))) return true;
      } else for (const word of words) if (Object.hasOwn(scripts, word)) called.add(word);
    }
  }
  return false;
}

/** Whether a runner's config at the root gathers the packages' tests into one run. */
export function listsProjects({ root, manifest }: Project, configs: string[]): boolean {
  if (ADAPTERS.some(({ name }) => (manifest[name] as { projects?: unknown } | undefined)?.projects)) return true;
  return configs.some(
    (file) => file.includes('.workspace.') || hasListOfProjects(file, readText(path.join(root, file))),
  );
}

function hasListOfProjects(file: string, text: string): boolean {
  if (!LISTS_PROJECTS.some((key) => text.includes(key))) return false;
  try {
    let isFound = false;
    walk(parseCode(file, file.endsWith('.json') ? `(${text})` : text), (node) => {
      const key = node.type === 'ObjectProperty' ? keyName(node.key, node.computed) : undefined;
      isFound ||= LISTS_PROJECTS.includes(key ?? '');
      // A plugin's `projects` are tsconfig files.
      return key === 'plugins' ? 'skip' : undefined;
    });
    return isFound;
  } catch {
    // A config that does not parse is the runner's to report.
    return false;
  }
}
