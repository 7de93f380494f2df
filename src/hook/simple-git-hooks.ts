import fs from 'node:fs';
import path from 'node:path';
import { findNodeAtLocation, parseTree, type Node, type ParseError } from 'jsonc-parser';
import { readManifest } from '../project/packages.js';
import { relativePath } from '../project/paths.js';
import { writeAtomically } from '../project/text.js';
import { cannotEdit, commandFor, findCommand, quote } from './command.js';
import { findFile, readExactly } from './files.js';
import { withProperty } from './json-property.js';
import type { Manager } from './manager.js';
import { binaryOf, gitHookHas, type Repository } from './repository.js';

const NAME = 'simple-git-hooks';
const SIGNATURE = 'SKIP_SIMPLE_GIT_HOOKS';
/** In the order in which simple-git-hooks looks, before it tries package.json. */
const CONFIGS = [
  ...[`.${NAME}`, NAME].flatMap((name) => ['cjs', 'js', 'mjs'].map((extension) => `${name}.${extension}`)),
  `.${NAME}.json`,
  `${NAME}.json`,
];

interface Config {
  file: string;
  text: string;
  hooks: Node;
  script: string | undefined;
}

export const simpleGitHooks: Manager = {
  signature: SIGNATURE,
  isUsed: (repository) => findConfig(repository) !== undefined,

  install(repository) {
    const { project } = repository;
    const file = findConfig(repository) ?? '';
    const config = readConfig(file);
    if (!config) throw cannotEdit(`${file} does not hold the hooks of ${NAME} as plain JSON.`, project);
    const changed = !findCommand(config.script ?? '', project);
    const command = commandFor(project);
    if (changed) saveScript(repository, config, config.script === undefined ? command : `${command}; ${config.script}`);
    const isActive = gitHookHas(repository, SIGNATURE) && gitHookHas(repository, readConfig(file)?.script ?? command);
    return { file, changed, activation: isActive ? undefined : activationFor(repository, file) };
  },

  uninstall(repository) {
    const config = readConfig(findConfig(repository) ?? '');
    const script = config?.script ?? '';
    const command = findCommand(script, repository.project);
    if (!config || !command) return undefined;
    const joined = [`${command}; `, `; ${command}`, ` && ${command}`].find((part) => script.includes(part));
    const rest = script === command ? undefined : script.replace(joined ?? command, joined ? '' : ':');
    saveScript(repository, config, rest);
    const isStale = gitHookHas(repository, SIGNATURE) && gitHookHas(repository, command);
    return {
      file: config.file,
      changed: true,
      activation: isStale ? activationFor(repository, config.file) : undefined,
    };
  },
};

/** simple-git-hooks reads the config of the folder that it is started in. */
function activationFor(repository: Repository, config: string): string {
  const folder = path.dirname(config);
  const binary = binaryOf({ ...repository, top: folder }, NAME);
  return folder === repository.top ? binary : `cd ${quote(relativePath(repository.top, folder))} && ${binary}`;
}

function findConfig({ folders }: Repository): string | undefined {
  for (const folder of [...folders].reverse()) {
    const manifest = findFile(folder, ['package.json']);
    const file = findFile(folder, CONFIGS) ?? (manifest && NAME in readManifest(folder) ? manifest : undefined);
    if (file) return file;
  }
  return undefined;
}

function readConfig(file: string): Config | undefined {
  const text = file.endsWith('.json') ? readExactly(file) : undefined;
  if (text === undefined) return undefined;
  const errors: ParseError[] = [];
  const tree = parseTree(text.replace(/^\uFEFF/, ' '), errors, { disallowComments: true });
  const hooks = tree && findNodeAtLocation(tree, path.basename(file) === 'package.json' ? [NAME] : []);
  if (errors.length > 0 || hooks?.type !== 'object') return undefined;
  const script = findNodeAtLocation(hooks, ['pre-commit']);
  if (script && script.type !== 'string') return undefined;
  return { file, text, hooks, script: script?.value as string | undefined };
}

/** Also updates the copy in git's hook. Running simple-git-hooks would too, but it deletes hooks that it does not list. */
function saveScript(repository: Repository, config: Config, script: string | undefined): void {
  writeAtomically(config.file, withProperty(config.text, config.hooks, 'pre-commit', script));
  const hook = path.join(repository.hooksFolder, 'pre-commit');
  const copy = readExactly(hook);
  if (!config.script || !copy?.includes(SIGNATURE) || !copy.endsWith(`\n${config.script}`)) return;
  if (script === undefined) fs.rmSync(hook);
  else writeAtomically(hook, copy.slice(0, -config.script.length) + script);
}
