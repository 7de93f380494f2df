// Whether the tests run on what `tsc` writes, read from the scripts without running them or loading a compiler.
import path from 'node:path';
import { isInOutDir, isTypeScript, type Build, type Compilation, type CopyStep } from '../../project/build.js';
import { CODE_FILE, TEST_FILE } from '../../project/file-names.js';
import type { Invocation, Project } from '../../project/project.js';
import { testScriptOf } from '../../project/test-script.js';
import { readText } from '../../project/text.js';
import { adapterOf } from '../runners/adapters.js';
import { commandsBeforeTests } from '../test-script/invocations.js';
import type { ShellCommand } from '../test-script/shell.js';
import { compilationsOf } from './compilations.js';

/** Where to look when the test script leaves the build to the user, or to a watcher. */
const BUILD_SCRIPTS = ['build:test', 'build:tests', 'compile', 'build'];
const COMPILER = /^(tsc|tsgo|tspc|ttsc)(\.js)?$/;
const COPIER = /^(cp|mkdir|mkdirp|copyfiles|copyup|cpy|cpx2?|ncp|cpr)$/;
const TEST_FOLDER = /(^|\/)(tests?|specs?)\//;

export function findBuild(project: Project): Build | undefined {
  const { root, manifest, runner, files } = project;
  if (!runner || !files.some((file) => /\.[cm]?tsx?$/.test(file))) return undefined;
  const buildOf = (script: string): Build | undefined => buildIn(project, commandsBeforeTests(root, manifest, script));

  const own = buildOf(testScriptOf(manifest)?.name ?? 'test');
  if (own && !adapterOf(runner).compilesTests) return own;
  const build = own ?? BUILD_SCRIPTS.map(buildOf).find(Boolean) ?? bareBuild(project);
  if (!build) return undefined;
  const isBesideSource = own?.compilations.some(({ outDir }) => outDir === undefined);
  return isBesideSource || namesOutput(project, runner, build, own !== undefined) ? build : undefined;
}

function buildIn(project: Project, commands: ShellCommand[]): Build | undefined {
  const resolvesAliases = commands.some(({ words }) => /^(tsc-alias|tscpaths)$/.test(programOf(words)));
  const compilations = commands
    .flatMap(({ words, shell }) => {
      const call = words[0] === 'node' ? words.slice(1) : words;
      return COMPILER.test(programOf(call)) ? compilationsOf(project, call.slice(1), shell.cwd) : [];
    })
    .map((compilation) => (resolvesAliases ? { ...compilation, resolvesAliases } : compilation));
  return buildFrom(project, compilations, commands.flatMap(asCopyStep));
}

/** A project with no script for its build calls `tsc` by hand. */
function bareBuild(project: Project): Build | undefined {
  const hasScript = BUILD_SCRIPTS.some((name) => project.manifest.scripts?.[name]);
  return hasScript ? undefined : buildFrom(project, compilationsOf(project, [], '.'), []);
}

function buildFrom({ files }: Project, compilations: Compilation[], copySteps: CopyStep[]): Build | undefined {
  if (compilations.length === 0) return undefined;
  return { compilations, copySteps, keptFiles: files.filter((file) => isInOutDir({ compilations }, file)) };
}

/** Other steps are left out: they may lint, start a database or publish. */
function asCopyStep({ words, shell }: ShellCommand): CopyStep[] {
  const copies = COPIER.test(programOf(words[0] === 'shx' ? words.slice(1) : words));
  const isOwnScript = words[0] === 'node' && /copy/i.test(`${words[1]} ${shell.env['npm_lifecycle_event']}`);
  return copies || isOwnScript ? [{ words, cwd: shell.cwd }] : [];
}

/** Whether the runner is sent to the output, or a test loads it. */
function namesOutput(project: Project, runner: Invocation, build: Build, isBuiltForTests: boolean): boolean {
  const { root, manifest, files } = project;
  const adapter = adapterOf(runner);
  const holdsOnlyOutput = (folder: string): boolean =>
    build.compilations.some(({ outDir }) => outDir?.startsWith(folder)) &&
    !files.some((file) => file.startsWith(folder) && isTypeScript(file));
  const isOutput = (from: string, given: string): boolean => {
    const target = path.posix.join(from, given.replace('<rootDir>', '.'));
    return isInOutDir(build, target) || holdsOnlyOutput(path.posix.join(target, '/'));
  };
  const words = runner.args.filter((_, index) => !/ignore|exclude/i.test(runner.args[index - 1] ?? ''));
  if (words.some((word) => isOutput(runner.cwd ?? '.', word.replace(/^--(?!.*(ignore|exclude))[\w-]+=/i, ''))))
    return true;

  // Such a runner's config names the output to leave it out, and a test that loads it checks an earlier build.
  if (adapter.compilesTests && !isBuiltForTests) return false;

  const textOf = (file: string): string => readText(path.join(root, file));
  const configs = files.filter((file) => adapter.configFile.test(file) || runner.args.includes(file)).map(textOf);
  const settings = [...configs, JSON.stringify(manifest[runner.name] ?? '')];
  if (settings.flatMap(pathsIn).some((target) => isOutput('.', target))) return true;

  const tests = files.filter((file) => CODE_FILE.test(file) && (TEST_FILE.test(file) || TEST_FOLDER.test(file)));
  const isMainOutput = typeof manifest['main'] === 'string' && isOutput('.', manifest['main']);
  return tests.some((test) =>
    pathsIn(textOf(test)).some((target) => {
      if (!target.startsWith('..')) return false;
      const folder = path.posix.dirname(test);
      return isOutput(folder, target) || (isMainOutput && /^\.\/?$/.test(path.posix.join(folder, target)));
    }),
  );
}

/** The words of a text in any language that could be paths. One too many costs only a needless compilation. */
function pathsIn(text: string): string[] {
  return text.split(/[\s'"`,[\]]+/);
}

function programOf([word = '']: string[]): string {
  return path.posix.basename(word);
}
