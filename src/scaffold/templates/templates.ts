// The built-in templates, and a project's own in their place.
import fs from 'node:fs';
import path from 'node:path';
import { closest } from 'fastest-levenshtein';
import { memoize } from '../../domain/collections.js';
import { InputError } from '../../domain/errors.js';
import { readText } from '../../project/text.js';
import type { MockWriter } from '../../syntax/dialects/dialect.js';
import { Template } from './template.js';
import { SAMPLES, TEMPLATE_NAMES, type TemplateName, type TemplateVariables } from './variables.js';

export interface Templates {
  /** Whether a table is written with `each`, and not as a loop. */
  hasEach: boolean;
  render<Name extends TemplateName>(name: Name, variables: TemplateVariables[Name]): string;
}

/** What every template has beside its own variables: how the project declares a test, a todo, a table and an interface. */
const COMMON = { keyword: 'it', todoKeyword: 'it.todo', hasEach: true, interfacePrefix: '' };

const builtIn = memoize((name: TemplateName): Template => {
  const file = `templates/scaffold/${fileNameOf(name)}`;
  return new Template(file, fs.readFileSync(new URL(`../../../${file}`, import.meta.url), 'utf8'));
});

export const BUILT_IN: Templates = { hasEach: true, render: (name, variables) => builtIn(name).render({ ...COMMON, ...variables }) };

/** The same templates, with the test blocks of this runner. */
export function withBlocks(templates: Templates, keyword: string, write: Pick<MockWriter, 'todo' | 'hasEach'>, interfacePrefix = ''): Templates {
  const blocks = { keyword, interfacePrefix, todoKeyword: write.todo(keyword, '').replace('()', ''), hasEach: write.hasEach === true };
  return { hasEach: blocks.hasEach, render: (name, variables) => templates.render(name, { ...variables, ...blocks }) };
}

/** Each template in `folder` is tried on samples, so that a broken one is reported before any runner starts. */
export function loadTemplates(root: string, folder: string | undefined): Templates {
  if (folder === undefined) return BUILT_IN;
  const own = new Map<TemplateName, Template>();
  for (const fileName of fileNamesIn(root, folder)) {
    const file = path.posix.join(folder, fileName);
    const name = nameOfTemplate(file);
    const template = new Template(file, readText(path.resolve(root, file)));
    template.checkVariables(Object.keys(SAMPLES[name][0]), Object.keys(COMMON));
    for (const sample of SAMPLES[name]) template.renderChecked({ ...COMMON, ...sample });
    own.set(name, template);
  }
  return { hasEach: true, render: (name, variables) => own.get(name)?.renderChecked({ ...COMMON, ...variables }) ?? BUILT_IN.render(name, variables) };
}

/** Leaves out folders, hidden files and Markdown, so that a README can lie beside the templates. */
function fileNamesIn(root: string, folder: string): string[] {
  const absolute = path.resolve(root, folder);
  if (!fs.existsSync(absolute) || !fs.statSync(absolute).isDirectory()) {
    throw new InputError(`The config key "templates" names ${folder}, which is not a folder. Create it, or remove the key.`);
  }
  const isFile = (name: string): boolean =>
    fs.statSync(path.join(absolute, name), { throwIfNoEntry: false })?.isFile() === true;
  return fs.readdirSync(absolute).filter((name) => !name.startsWith('.') && !name.endsWith('.md') && isFile(name));
}

function nameOfTemplate(file: string): TemplateName {
  const fileName = path.posix.basename(file);
  const name = TEMPLATE_NAMES.find((candidate) => fileNameOf(candidate) === fileName);
  if (name) return name;
  const known = TEMPLATE_NAMES.map(fileNameOf);
  throw new InputError(
    `${file} matches no template. Did you mean ${closest(fileName, known)}? The templates are ${known.join(', ')}.`,
  );
}

function fileNameOf(name: TemplateName): string {
  return `${name}.liquid`;
}
