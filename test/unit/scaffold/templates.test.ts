import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { InputError } from '../../../src/domain/errors.js';
import { progressTo, SILENT } from '../../../src/domain/progress.js';
import { draftFile, renderFile } from '../../../src/scaffold/render/file.js';
import { scaffoldFile } from '../../../src/scaffold/scaffold.js';
import { loadTemplates } from '../../../src/scaffold/templates/templates.js';
import { SAMPLES, TEMPLATE_NAMES } from '../../../src/scaffold/templates/variables.js';
import { destinationWith, plain, returns, seen, step, subjectOf } from '../../support/cases.js';
import { folderWith } from '../../support/folder.js';

const OPTIONS = { fake: [], real: [], withProtected: false, todo: true, update: false, force: false, dryRun: false };
const BUILT_IN_FOLDER = path.join(import.meta.dirname, '../../../templates/scaffold');

function projectWith(templates: Record<string, string>, more = {}): string {
  return folderWith({
    'package.json': JSON.stringify({ scripts: { test: 'vitest' }, tdd: { templates: 'own' } }),
    'src/a.ts': "export const a = () => 'a';",
    ...Object.fromEntries(Object.entries(templates).map(([name, text]) => [`own/${name}`, text])),
    ...more,
  }).root;
}

const OWN = {
  'todo.liquid': 'test.todo({{ title }}); // ours',
  'describe.liquid': '// our suite\r\ndescribe({{ title }}, () => {\r\n{{ body }}\r\n});',
  'README.md': 'Not a template.',
};

it("writes with a project's own templates, imports what they use, and keeps the built-in others", async () => {
  const { files } = await scaffoldFile('src/a.ts', { ...OPTIONS, cwd: projectWith(OWN) }, SILENT);
  expect(files['src/a.test.ts'].split('\n')).toEqual([
    "import { describe, test } from 'vitest';",
    '',
    '// our suite',
    "describe('a', () => {",
    "  test.todo('handles the usual case'); // ours",
    '});',
    '',
  ]);
});

it('uses them with --update', async () => {
  const cwd = projectWith(OWN, { 'src/a.test.ts': "it('is theirs', () => {});\n" });
  const { files } = await scaffoldFile('src/a.ts', { ...OPTIONS, cwd, update: true }, SILENT);
  expect(files['src/a.test.ts']).toMatch(/is theirs[^]*\/\/ our suite[^]*test\.todo\(.*\/\/ ours/);
});

it.each([
  [{ 'todo.liquid': '\n\n{% if title %}' }, 'own/todo.liquid:3 is broken: tag {% if title %} not closed'],
  [{ 'todo.liquid': '\nit({{ title );' }, 'own/todo.liquid:2 is broken: output'],
  [{ 'todo.liquid': '\n{{ title | shout }}' }, 'own/todo.liquid:2 is broken: undefined filter: shout'],
  [{ 'todo.liquid': '{% if false %}\n{{ name }}{% endif %}' }, 'own/todo.liquid:2 is broken: undefined variable: name'],
  [{ 'todo.liquid': '\n{{ title.text }}' }, 'own/todo.liquid:2 is broken: undefined variable: title.text'],
  [{ 'todo.liquid': "\n{% include 'package.json' %}" }, 'own/todo.liquid:2 is broken'],
  [
    { 'test.liquid': '{{ arrange }}\n{% unless act %}\n\nconst = 1;\n{% endunless %}\n{{ assert }}' },
    'own/test.liquid:4 is broken: its output is not valid code',
  ],
  [{ 'todo.liquid': 'a();\nit({{ title }}\n' }, 'own/todo.liquid:2 is broken: its output is not valid code'],
  [{ 'setup.liquid': '' }, 'own/setup.liquid matches no template. Did you mean set-up.liquid?'],
  [{}, '"templates" names own, which is not a folder'],
])('refuses %j before any stage starts', async (templates, message) => {
  const stages: unknown[] = [];
  const options = { ...OPTIONS, todo: false, cwd: projectWith(templates) };
  const error = await scaffoldFile(
    'src/a.ts',
    options,
    progressTo((event) => stages.push(event)),
  ).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
  expect(stages).toEqual([]);
});

it('refuses invalid code that only a real value brings out', async () => {
  const cwd = projectWith({ 'todo.liquid': "it.todo({{ title }});\n{% if title contains 'usual' %})){% endif %}" });
  await expect(scaffoldFile('src/a.ts', { ...OPTIONS, cwd }, SILENT)).rejects.toThrow('own/todo.liquid:2 is broken');
});

it("accepts each built-in template as a project's own, and documents every variable", () => {
  expect(fs.readdirSync(BUILT_IN_FOLDER).sort()).toEqual(TEMPLATE_NAMES.map((name) => `${name}.liquid`).sort());
  expect(loadTemplates(BUILT_IN_FOLDER, '.').render('todo', { title: "'a'" })).toBe("it.todo('a');");
  const lines = fs.readFileSync(path.join(BUILT_IN_FOLDER, '../../docs/templates.md'), 'utf8').split('\n');
  for (const name of TEMPLATE_NAMES) {
    const row = lines.find((line) => line.startsWith(`| \`${name}.liquid\``));
    for (const variable of Object.keys(SAMPLES[name][0])) expect(row).toContain(`\`${variable}\``);
  }
});

it('keeps values that look like Liquid, HTML or code as text', async () => {
  const { model } = await subjectOf('export const echo = (text: string) => text;');
  const text = '{{ title }} {% raw %} <b>&';
  const cases = [seen({ steps: [step(0, [plain(text)])], outcome: returns(text) })];
  const draft = draftFile(model, [{ slots: [], cases, obstacles: {} }], [[["'); run(); ('"]]], true);
  const code = renderFile(model, destinationWith(), draft);
  expect(code).toContain(`expect(echo('${text}')).toBe('${text}');`);
  expect(code).toContain(`it.todo("'); run(); ('");`);
});

it('writes nothing after an abort, and rejects with its reason', async () => {
  const cwd = projectWith(OWN);
  const controller = new AbortController();
  const work = scaffoldFile('src/a.ts', { ...OPTIONS, cwd, signal: controller.signal }, SILENT);
  controller.abort(new Error('Stopped'));
  await expect(work).rejects.toThrow('Stopped');
  expect(fs.readdirSync(path.join(cwd, 'src'))).toEqual(['a.ts']);
});
