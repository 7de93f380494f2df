// Lists the commands of a script as `sh` would start them, without running anything.
import path from 'node:path';
import { forEachChild, parse, type Command, type CommandArgument, type SyntaxNode } from 'unbash';
import type { EnvLoader } from '../../project/project.js';
import { argumentsFrom, textOf, type Variables } from './words.js';

/** Where a command runs, and what it inherits. */
export interface Shell {
  root: string;
  /** Relative to `root`. */
  cwd: string;
  /** What `$NAME` stands for. */
  variables: Variables;
  /** What the script has exported since the last of the `envLoaders`. */
  env: Record<string, string>;
  envLoaders: EnvLoader[];
  /** The scripts that led here. */
  callers: string[];
  /** Is told of each command that the script leads to, once before and once after each wrapper. */
  onCommand?: (command: ShellCommand) => void;
  /** Is told when a runner starts. */
  onRun?: () => void;
}

export interface ShellCommand {
  words: string[];
  shell: Shell;
}

/** Every branch counts as taken. `appended` goes to the end of the script, where a package manager puts arguments. */
export function commandsIn(script: string, start: Shell, appended: string[] = []): ShellCommand[] {
  const commands: ShellCommand[] = [];
  let shell = start;
  const visit = (node: SyntaxNode): void => {
    const before = shell;
    if (node.type === 'Command') {
      const command = expand(node, shell);
      commands.push(command);
      shell = shellAfter(command, shell);
    } else if (node.type !== 'Word') forEachChild(node, visit);
    if (node.type === 'Subshell') shell = before;
  };
  visit(parse([script, ...appended.map(quote)].join(' ')));
  return commands;
}

/** Exports those of the words that have the form `NAME=value`. */
export function withAssignments(shell: Shell, words: string[]): Shell {
  const assigned = Object.fromEntries(
    words.filter(isAssignment).map((word) => [word.slice(0, word.indexOf('=')), word.slice(word.indexOf('=') + 1)]),
  );
  return { ...shell, env: { ...shell.env, ...assigned }, variables: { ...shell.variables, ...assigned } };
}

export function isAssignment(word: string): boolean {
  return /^[A-Za-z_]\w*=/.test(word);
}

export function inFolder(shell: Shell, folder: string): Shell {
  const PWD = `${shell.variables['PWD']}/${folder}`;
  return { ...shell, cwd: path.posix.join(shell.cwd, folder), variables: { ...shell.variables, PWD } };
}

/** Has `command` set the variables of what follows. */
export function withEnvLoader(shell: Shell, command: string[]): Shell {
  return { ...shell, env: {}, envLoaders: [...shell.envLoaders, { command, env: shell.env }] };
}

function expand({ name, prefix, args }: Command, shell: Shell): ShellCommand {
  const expandOne = (node: CommandArgument): string[] | undefined => {
    if (node.type === 'Word') return argumentsFrom(node, shell.variables, path.join(shell.root, shell.cwd));
    const value = node.value.type === 'Word' ? textOf(node.value, shell.variables) : undefined;
    return value === undefined ? undefined : [`${node.name}=${value}`];
  };
  const words: string[] = [];
  for (const node of name ? [name, ...args] : []) {
    const expanded = expandOne(node);
    // An option is no use without its value.
    if (!expanded && !node.text.startsWith('-') && /^-[^=]+$/.test(words.at(-1) ?? '')) words.pop();
    words.push(...(expanded ?? []));
  }
  const assignments = prefix.flatMap((node) => (node.type === 'Assignment' ? (expandOne(node) ?? []) : []));
  return { words, shell: withAssignments(shell, assignments) };
}

function shellAfter({ words: [name, ...args], shell: own }: ShellCommand, shell: Shell): Shell {
  if (name === undefined) return { ...shell, variables: own.variables };
  // `set NAME=value` is how cmd.exe exports.
  if (name === 'export' || (name === 'set' && process.platform === 'win32')) {
    const withValue = (word: string): string => (word in shell.variables ? `${word}=${shell.variables[word]}` : word);
    return withAssignments(shell, args.map(withValue));
  }
  if (name === 'cd' && args[0]) return inFolder(shell, args[0].replace(`${shell.variables['PWD']}/`, ''));
  return shell;
}

function quote(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}
