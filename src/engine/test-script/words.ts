// Expands the words of a shell command, without running anything.
import fs from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import type { Word, WordPart } from 'unbash';

export type Variables = Record<string, string | undefined>;

/** The text of a word, as in an assignment. Gives nothing where only running a command could tell. */
export function textOf(word: Word, variables: Variables): string | undefined {
  return word.parts ? joined(word.parts, variables) : word.value;
}

/** The arguments that a word becomes: a bare variable is split at spaces, and a bare glob lists the files in `folder`. */
export function argumentsFrom(word: Word, variables: Variables, folder: string): string[] | undefined {
  const text = textOf(word, variables);
  const has = (type: RegExp): boolean => word.parts?.some((part) => type.test(part.type)) ?? false;
  if (text === undefined) return undefined;
  const fields = has(/^(Simple|Parameter)Expansion$/) && !has(/Quoted$/) ? text.split(/\s+/).filter(Boolean) : [text];
  return has(/^Glob$/) ? fields.flatMap((field) => expandGlob(field, folder)) : fields;
}

function joined(parts: readonly WordPart[], variables: Variables): string | undefined {
  const texts = parts.map((part) => textOfPart(part, variables));
  return texts.includes(undefined) ? undefined : texts.join('');
}

function textOfPart(part: WordPart, variables: Variables): string | undefined {
  switch (part.type) {
    case 'DoubleQuoted':
    case 'LocaleString':
      return joined(part.parts, variables);
    case 'SimpleExpansion':
      return variables[part.text.slice(1)] ?? '';
    case 'ParameterExpansion': {
      const { operation } = part;
      const value = variables[part.parameter];
      if (!operation) return value ?? '';
      if (operation.type !== 'Default') return undefined;
      const isSet = operation.operator.startsWith(':') ? Boolean(value) : value !== undefined;
      if (operation.operator.endsWith('+')) return isSet ? textOf(operation.operand, variables) : '';
      return isSet ? value : textOf(operation.operand, variables);
    }
    case 'CommandExpansion':
      return knownOutput(part.text.replace(/^(\$\(|`)|[)`]$/g, '').trim(), variables);
    case 'ArithmeticExpansion':
      return undefined;
    default:
      return 'value' in part ? part.value : part.text;
  }
}

/** What the commands print that scripts use to find the project or a binary. */
function knownOutput(command: string, variables: Variables): string | undefined {
  if (command === 'pwd') return variables['PWD'];
  const lookUp = /^(?:(?:npm|pnpm|yarn) bin|which|command -v)(?: ([\w-]+))?$/.exec(command);
  return lookUp ? path.posix.join('node_modules/.bin', lookUp[1] ?? '') : undefined;
}

/** As `sh` does it: two stars mean no more than one, and a glob that matches nothing stays as it is. */
function expandGlob(glob: string, folder: string): string[] {
  const namesIn = (parent: string): string[] => {
    try {
      return fs.readdirSync(path.resolve(folder, parent)).sort();
    } catch {
      return [];
    }
  };
  let found = [''];
  for (const segment of glob.split('/')) {
    const matches = /[*?[]/.test(segment) && picomatch(segment, { noglobstar: true, nobrace: true, nonegate: true });
    found = found.flatMap((parent) =>
      (matches ? namesIn(parent).filter((name) => matches(name)) : [segment]).map((name) => `${parent}${name}/`),
    );
  }
  const files = found.map((file) => file.slice(0, -1)).filter((file) => fs.existsSync(path.resolve(folder, file)));
  return files.length > 0 ? files : [glob];
}
