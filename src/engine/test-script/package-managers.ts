// What a call of npm, pnpm, Yarn, Bun or a script runner asks for.
import picomatch from 'picomatch';

/** Scripts with their arguments, or a binary with its own. */
export type Request = { folder?: string } & ({ scripts: string[][] } | { words: string[] });

export const PACKAGE_MANAGER = /^(npm|pnpm|yarn|bun|npx|pnpx|bunx)$/;
const FOLDER_OPTION = /^(--prefix|--dir|-C|--cwd)(=|$)/;
const OPTION_WITH_VALUE = /^(--prefix|--dir|-C|--cwd|--loglevel|--package|-p|--reporter)$/;
/** These run the scripts of other packages, which are audited one by one. */
const WORKSPACE_OPTION = /^(-r|--recursive|-F|--filter|-ws|--workspaces?|workspaces?)(=|$)/;

export function readPackageManager(program: string, args: string[], scripts: string[]): Request {
  const isNpm = program === 'npm';
  // npm takes every option before `--` for itself, and the others only those before the script's name.
  const end = isNpm && args.includes('--') ? args.indexOf('--') : args.length;
  const operands: string[] = [];
  let folder: string | undefined;
  let index = 0;
  for (; index < end && (isNpm || operands.every(isVerb)); index++) {
    const word = args[index] as string;
    if (WORKSPACE_OPTION.test(word) || (isNpm && word === '-w')) return { scripts: [] };
    if (FOLDER_OPTION.test(word)) folder = word.split('=')[1] ?? args[index + 1];
    if (OPTION_WITH_VALUE.test(word)) index++;
    else if (!word.startsWith('-')) operands.push(word);
  }
  // pnpm alone hands a `--` on.
  const rest = args.slice(args[index] === '--' && program !== 'pnpm' ? index + 1 : index);
  const [verb = ''] = operands;
  const [name = '', ...passed] = [...operands.slice(isVerb(verb) ? 1 : 0), ...rest];
  if (/^(exec|dlx|x)$/.test(verb) || /^(npx|pnpx|bunx)$/.test(program)) return { folder, words: [name, ...passed] };
  if (program === 'bun' && verb === 'test') return { scripts: [] };
  if (isNpm) return { folder, scripts: [[/^(t|tst)$/.test(verb) ? 'test' : name, ...passed]] };
  const isScript = scripts.includes(name) || (folder !== undefined && name.startsWith('test'));
  return isScript ? { folder, scripts: [[name, ...passed]] } : { folder, words: [name, ...passed] };
}

/** The scripts that the tasks of `run-s`, `run-p` or `npm-run-all` name, such as `test:*` or `"unit -- --ci"`. */
export function scriptsForTasks(tasks: string[], scripts: string[]): string[][] {
  const asPath = (name: string): string => name.replaceAll(':', '/');
  return tasks.flatMap((task) => {
    const [pattern, ...args] = task.trim().split(/\s+/);
    if (!pattern || pattern.startsWith('-')) return [];
    const passed = args.filter((arg) => arg !== '--' && !/^\{.*\}$/.test(arg));
    return scripts.filter((name) => picomatch.isMatch(asPath(name), asPath(pattern))).map((name) => [name, ...passed]);
  });
}

function isVerb(word: string): boolean {
  return /^(run|run-script|exec|dlx|x)$/.test(word);
}
