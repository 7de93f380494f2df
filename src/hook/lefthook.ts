import { isMap } from 'yaml';
import { writeAtomically } from '../project/text.js';
import { cannotEdit, commandFor, entryNameFor, findCommand } from './command.js';
import { findFile, readExactly } from './files.js';
import type { Manager } from './manager.js';
import { binaryOf, gitHookHas, type Repository } from './repository.js';
import { YamlLines, entryOf, isEmpty, takesLines, yamlText, type Entry } from './yaml-lines.js';

const SIGNATURE = 'call_lefthook';
/** Marks the keys that go again with their last child. */
const ADDED = '# added by tdd';
const CONFIGS = ['yml', 'yaml', 'json', 'jsonc', 'toml'].flatMap((extension) =>
  ['lefthook', '.lefthook', '.config/lefthook'].map((name) => `${name}.${extension}`),
);

export const lefthook: Manager = {
  signature: SIGNATURE,
  isUsed: ({ top }) => findFile(top, CONFIGS) !== undefined,

  install(repository) {
    const { project } = repository;
    const { file, text } = readConfig(repository);
    const activation = gitHookHas(repository, SIGNATURE) ? undefined : `${binaryOf(repository, 'lefthook')} install`;
    if (text !== undefined && findOurs(new YamlLines(text), project)) return { file, changed: false, activation };
    const edited = text === undefined ? undefined : withCommand(new YamlLines(text), project);
    if (!edited) throw cannotEdit(`${file} is not valid block-style YAML without anchors on pre-commit.`, project);
    writeAtomically(file, edited);
    return { file, changed: true, activation };
  },

  uninstall(repository) {
    const { file, text = '' } = readConfig(repository);
    const yaml = new YamlLines(text);
    const ours = findOurs(yaml, repository.project);
    if (!ours) return undefined;
    const rest = yaml.remove(ours.key, ours.value);
    writeAtomically(file, withoutAddedKey(withoutAddedKey(rest, commandsOf), hookOf));
    return { file, changed: true };
  },
};

function readConfig({ top }: Repository): { file: string; text: string | undefined } {
  const file = findFile(top, CONFIGS) ?? '';
  return { file, text: /\.ya?ml$/.test(file) ? readExactly(file) : undefined };
}

function withCommand(yaml: YamlLines, project: string): string | undefined {
  const [hook, commands] = [hookOf(yaml), commandsOf(yaml)];
  if (![yaml.root, hook?.value, commands?.value].every((node) => takesLines(node, isMap))) return undefined;
  const under = (key: string, lines: string[]): string[] => [key, ...lines.map((line) => `  ${line}`)];
  let lines = under(`${yamlText(entryNameFor(project))}:`, [`run: ${yamlText(commandFor(project))}`]);
  if (!commands) lines = under(`commands: ${ADDED}`, lines);
  if (!hook) lines = under(`pre-commit: ${ADDED}`, lines);
  const edited = yaml.insert(commands ?? hook, lines);
  const result = new YamlLines(edited);
  return result.isValid && findOurs(result, project) ? edited : undefined;
}

function withoutAddedKey(text: string, find: (yaml: YamlLines) => Entry | undefined): string {
  const yaml = new YamlLines(text);
  const entry = find(yaml);
  return entry && isEmpty(entry.value) && yaml.lineOf(entry.key).includes(ADDED) ? yaml.remove(entry.key, null) : text;
}

function findOurs(yaml: YamlLines, project: string): Entry | undefined {
  const commands = commandsOf(yaml)?.value;
  const entry = entryOf(commands, entryNameFor(project));
  const run = isMap(entry?.value) ? entry.value.get('run') : undefined;
  return isMap(commands) && !commands.flow && findCommand(String(run), project) ? entry : undefined;
}

function hookOf(yaml: YamlLines): Entry | undefined {
  return entryOf(yaml.root, 'pre-commit');
}

function commandsOf(yaml: YamlLines): Entry | undefined {
  return entryOf(hookOf(yaml)?.value, 'commands');
}
