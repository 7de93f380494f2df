import { parseArgsStringToArgv } from 'string-argv';
import type { Invocation } from '../../project/project.js';
import type { RunnerAdapter } from './adapter.js';
import { ADAPTERS } from './adapters.js';

const PACKAGE_MANAGERS = new Set(['npm', 'pnpm', 'yarn', 'bun']);
const ASSIGNMENT = /^([A-Za-z_]\w*)=(.*)$/s;

/** Finds the first command of a known runner that `script` leads to, following scripts that call other scripts. */
export function findInvocation(
  scripts: Record<string, string>,
  script = 'test',
  seen: string[] = [],
): Invocation | undefined {
  for (const command of scripts[script]?.split(/&&|\|\||[;|]/) ?? []) {
    const words = parseArgsStringToArgv(command);
    const called = calledScript(words, scripts);
    const nested = called && ![script, ...seen].includes(called) && findInvocation(scripts, called, [script, ...seen]);
    const invocation = nested ? { ...nested, env: { ...envOf(words), ...nested.env } } : invocationIn(words);
    if (invocation) return invocation;
  }
  return undefined;
}

function calledScript(words: string[], scripts: Record<string, string>): string | undefined {
  const manager = words.findIndex((word) => PACKAGE_MANAGERS.has(word));
  const name = words.slice(manager + 1).find((word) => word !== 'run' && !word.startsWith('-'));
  return manager >= 0 && name !== undefined && Object.hasOwn(scripts, name) ? name : undefined;
}

function invocationIn(words: string[]): Invocation | undefined {
  const at = words.findIndex((word) => runnerStartedBy(word));
  const adapter = runnerStartedBy(words[at] ?? '');
  if (!adapter) return undefined;
  const before = words.slice(0, at);
  return {
    name: adapter.name,
    args: words.slice(at + 1).map((word) => word.replace(/^(--[\w.-]+=)(['"])(.*)\2$/s, '$1$3')),
    nodeArgs: before.includes('node') ? before.slice(before.indexOf('node') + 1) : [],
    env: envOf(before),
  };
}

function runnerStartedBy(word: string): RunnerAdapter | undefined {
  return ADAPTERS.find(({ commandWord }) => commandWord.test(word));
}

function envOf(words: string[]): Record<string, string> {
  const env: Record<string, string> = {};
  for (const word of words) {
    const [, name, value] = ASSIGNMENT.exec(word) ?? [];
    if (name === undefined || value === undefined) continue;
    const unquoted = value.replace(/^(['"])(.*)\1$/s, '$2');
    env[name] = unquoted.replace(/\$\{?(\w+)\}?/g, (_, variable: string) => process.env[variable] ?? '').trim();
  }
  return env;
}
