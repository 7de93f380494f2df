// The steps of a script that read the code and run none of it. Instrumented code fails them, and no mutant can.
import path from 'node:path';
import { forEachChild, parse, type SyntaxNode } from 'unbash';
import { PACKAGE_MANAGER, readPackageManager } from './package-managers.js';

const LINTERS = new Set([
  ...['eslint', 'eslint_d', 'tslint', 'oxlint', 'jshint', 'xo', 'standard', 'semistandard', 'ts-standard'],
  ...['biome', 'prettier', 'dprint', 'oxfmt', 'stylelint', 'markdownlint', 'markdownlint-cli2', 'cspell'],
  ...['flow', 'svelte-check', 'tsd', 'type-coverage', 'knip', 'depcheck', 'publint', 'attw', 'size-limit'],
]);
const HAS_LINT_COMMAND = /^(gts|next|ng|vue-cli-service|tsdx|dts|expo)$/;
const COMPILER = /^(tsc|tsgo|vue-tsc)$/;

/** Whether the command is a linter, a formatter, or a compiler that is told to write nothing. */
export function isLinter([first = '', ...args]: string[]): boolean {
  const program = path.posix.basename(first);
  if (COMPILER.test(program)) return args.some((arg, index) => /^--noEmit$/i.test(arg) && args[index + 1] !== 'false');
  return LINTERS.has(program) || (HAS_LINT_COMMAND.test(program) && /^(lint|check)$/.test(args[0] ?? ''));
}

/** The scripts, with a command that does nothing in place of each linter. */
export function withoutLinters(scripts: Record<string, string>): Record<string, string> {
  const names = Object.keys(scripts);
  return Object.fromEntries(
    Object.entries(scripts).map(([name, script]) => [
      name,
      typeof script === 'string' ? silence(script, names) : script,
    ]),
  );
}

function silence(script: string, scriptNames: string[]): string {
  let text = '';
  let copied = 0;
  const visit = (node: SyntaxNode): void => {
    if (node.type === 'Word') return;
    if (node.type !== 'Command') return forEachChild(node, visit);
    const words = [node.name, ...node.args].flatMap((word) => word?.text ?? []);
    if (!isLinter(unwrapped(words, scriptNames))) return;
    // Every shell has `echo`, and it takes whatever arguments a caller appends.
    text += `${script.slice(copied, node.pos)}echo`;
    copied = node.end;
  };
  visit(parse(script));
  return text + script.slice(copied);
}

/** `npx eslint .` gives `eslint .`. */
function unwrapped(words: string[], scriptNames: string[]): string[] {
  const [program = '', ...args] = words;
  if (program === 'cross-env') return args.slice(args.findIndex((arg) => !arg.includes('=')));
  if (!PACKAGE_MANAGER.test(program)) return words;
  const request = readPackageManager(program, args, scriptNames);
  return 'words' in request ? request.words : words;
}
