// Follows the test script through other scripts and wrappers, to the commands that start a runner.
import fs from 'node:fs';
import path from 'node:path';
import { readManifest, type Manifest } from '../../project/packages.js';
import type { Invocation } from '../../project/project.js';
import { testScriptOf } from '../../project/test-script.js';
import { ADAPTERS } from '../runners/adapters.js';
import { LATE_VARIABLES, packageVariables } from '../runners/test-environment.js';
import { PACKAGE_MANAGER, readPackageManager, scriptsForTasks } from './package-managers.js';
import {
  commandsIn,
  inFolder,
  isAssignment,
  withAssignments,
  withEnvLoader,
  type Shell,
  type ShellCommand,
} from './shell.js';

const TASK_RUNNER = /^(run-s|run-p|npm-run-all2?)$/;
const ENV_SETTER = /^(env|cross-env|cross-env-shell)$/;
const ENV_LOADER = /^(dotenv|dotenvx|env-cmd)$/;
const SHELL = /^(sh|bash|zsh)$/;
/** Programs whose arguments may name a runner, though they never start one. */
const STARTS_NOTHING = /^(echo|printf|rm|rimraf|del|mkdir|mkdirp|cp|mv|cd|cat|ls|test|which|eslint|prettier|tsc)$/;
/** With these Node waits for a debugger or for changes. */
const WAITING_NODE_FLAG = /^--(inspect|watch)/;

/** The calls of a known runner that run tests, in the order in which the test script would make them. */
export function findInvocations(root: string, manifest: Manifest): Invocation[] {
  return followScript([testScriptOf(manifest)?.name ?? 'test'], firstShell(root, manifest));
}

/** The commands that a script leads to before it starts a runner. */
export function commandsBeforeTests(root: string, manifest: Manifest, script: string): ShellCommand[] {
  const commands: ShellCommand[] = [];
  let hasRun = false;
  followScript([script], {
    ...firstShell(root, manifest),
    onCommand: (command) => void (hasRun || commands.push(command)),
    onRun: () => (hasRun = true),
  });
  return commands;
}

/** Whether all that the command does is start others, which are listed after it. */
export function onlyPassesOn([first = '', ...args]: string[]): boolean {
  const program = programIn(first);
  if (!PACKAGE_MANAGER.test(program)) return TASK_RUNNER.test(program) || ENV_SETTER.test(program);
  // What it starts in other packages is not followed.
  const request = readPackageManager(program, args, []);
  return !request.folder && ('words' in request || request.scripts.length > 0);
}

function firstShell(root: string, manifest: Manifest): Shell {
  const variables = { ...process.env, ...packageVariables(manifest), ...LATE_VARIABLES };
  return { root, cwd: '.', variables, env: {}, envLoaders: [], callers: [] };
}

function followScript([name = '', ...args]: string[], shell: Shell): Invocation[] {
  const scripts = scriptsAt(shell);
  const id = `${shell.cwd} ${name}`;
  if (!Object.hasOwn(scripts, name) || shell.callers.includes(id)) return [];
  return [`pre${name}`, name, `post${name}`].flatMap((event) => {
    const script = scripts[event];
    if (typeof script !== 'string') return [];
    const lifecycle = [`npm_lifecycle_event=${event}`, `npm_lifecycle_script=${script}`];
    const inner = withAssignments({ ...shell, callers: [...shell.callers, id] }, lifecycle);
    return followText(script, inner, event === name ? args : []);
  });
}

function followText(text: string, start: Shell, args: string[] = []): Invocation[] {
  return commandsIn(text, start, args).flatMap(({ words, shell }) => followCommand(words, shell));
}

function followCommand(words: string[], shell: Shell): Invocation[] {
  const [first, ...args] = words;
  if (first === undefined) return [];
  shell.onCommand?.({ words, shell });
  const program = programIn(first);
  if (isRunner(first) || readsWhole(words)) return invocationOf(words, [], shell);
  if (STARTS_NOTHING.test(program)) return [];
  if (PACKAGE_MANAGER.test(program)) {
    const request = readPackageManager(program, args, Object.keys(scriptsAt(shell)));
    const inner = request.folder ? inFolder(shell, request.folder) : shell;
    if ('words' in request) return followCommand(request.words, inner);
    return request.scripts.flatMap((call) => followScript(call, inner));
  }
  if (TASK_RUNNER.test(program)) return followTasks(args, shell);
  if (program === 'concurrently') {
    return args.flatMap((arg) => {
      const task = /^(?:npm|pnpm|yarn|bun):(.+)/.exec(arg)?.[1];
      return task ? followTasks([task], shell) : arg.includes(' ') ? followText(arg, shell) : [];
    });
  }
  if (SHELL.test(program) && /^-\w*c$/.test(args[0] ?? '')) return followText(args[1] ?? '', shell);
  if (ENV_SETTER.test(program)) {
    const at = args.findIndex((arg, index) => !isAssignment(arg) && !arg.startsWith('-') && args[index - 1] !== '-u');
    if (at < 0) return [];
    // cross-env takes off the single quotes that cmd.exe would leave.
    const assignments = args.slice(0, at).map((arg) => arg.replace(/^(\w+=)'(.*)'$/s, '$1$2'));
    const inner = withAssignments(shell, assignments);
    return program.endsWith('-shell')
      ? followText(args.slice(at).join(' '), inner)
      : followCommand(args.slice(at), inner);
  }
  if (program === 'node') {
    if (args[0] === '--run')
      return followScript(
        args.slice(1).filter((arg) => arg !== '--'),
        shell,
      );
    const at = args.findIndex(isRunner);
    return at < 0 ? [] : invocationOf(args.slice(at), args.slice(0, at), shell);
  }
  return followWrapper(words, shell);
}

/** Any other program may start the command that ends its arguments, as `nyc jest` does. */
function followWrapper(words: string[], shell: Shell): Invocation[] {
  const startsCommand = (word: string, index: number): boolean =>
    index > 0 &&
    (!word.includes('/') || word.includes('node_modules/')) &&
    (isRunner(word) ||
      readsWhole(words.slice(index)) ||
      [PACKAGE_MANAGER, TASK_RUNNER, ENV_SETTER, ENV_LOADER, SHELL, /^node$/].some((known) => known.test(word)));
  const dashes = words.indexOf('--');
  const found = words.findIndex(startsCommand);
  const isLoader = ENV_LOADER.test(programIn(words[0] ?? ''));
  const at = isLoader && dashes > 0 ? dashes + 1 : found;
  if (at < 0) return [];
  return followCommand(words.slice(at), isLoader ? withEnvLoader(shell, words.slice(0, at)) : shell);
}

function followTasks(tasks: string[], shell: Shell): Invocation[] {
  return scriptsForTasks(tasks, Object.keys(scriptsAt(shell))).flatMap((call) => followScript(call, shell));
}

function invocationOf([word = '', ...given]: string[], nodeFlags: string[], shell: Shell): Invocation[] {
  const words = [withoutVersion(word), ...given];
  const adapter = ADAPTERS.find(
    ({ commandWord, readCommand }) => readCommand?.(words) ?? commandWord?.test(withoutVersion(word)),
  );
  if (!adapter?.runsTests(given)) return [];
  shell.onRun?.();
  const { cwd, envLoaders } = shell;
  const own = adapter.readCommand?.(words) ?? { args: given, env: {} };
  const env = { ...shell.env, ...own.env };
  if (env['NODE_OPTIONS']) env['NODE_OPTIONS'] = withoutWaiting(env['NODE_OPTIONS'].split(' ')).join(' ');
  const args = adapter.withoutWatching(own.args);
  return [
    {
      name: adapter.name,
      args,
      nodeArgs: withoutWaiting(nodeFlags),
      env,
      ...(cwd !== '.' && { cwd }),
      ...(envLoaders.length > 0 && { envLoaders }),
      ...(args.length < own.args.length && { isWatching: true }),
    },
  ];
}

function withoutWaiting(nodeFlags: string[]): string[] {
  return nodeFlags.filter((flag) => !WAITING_NODE_FLAG.test(flag));
}

function isRunner(word: string): boolean {
  return ADAPTERS.some(({ commandWord }) => commandWord?.test(withoutVersion(word)));
}

function readsWhole(words: string[]): boolean {
  return ADAPTERS.some(({ readCommand }) => readCommand?.(words));
}

function programIn(word: string): string {
  return withoutVersion(path.posix.basename(word));
}

function withoutVersion(word: string): string {
  return word.replace(/(?<=\w)@[\w.^~-]+$/, '');
}

function scriptsAt({ root, cwd }: Shell): Record<string, string> {
  const folder = path.join(root, cwd);
  return readManifest(fs.existsSync(path.join(folder, 'package.json')) ? folder : root).scripts ?? {};
}
