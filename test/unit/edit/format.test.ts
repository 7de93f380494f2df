import { expect, it } from 'vitest';
import { formatNested, formatterFor } from '../../../src/edit/format.js';
import { folderWith } from '../../support/folder.js';

const { root } = folderWith({});
const CALL = `send('${'a'.repeat(60)}', '${'b'.repeat(60)}');\n`;

it.each([["if (a) {\n  b('c');\n}\n"], ['if (a) {\n    b("c")\n}\n'], ["if (a) {\r\n\tb('c');\r\n}\r\n"]])(
  'writes like the file %j where no config says how',
  async (sample) => {
    expect(await formatterFor(root, sample)('a.ts', 'if(a){b("c")}')).toBe(sample);
  },
);

it('ends a broken argument list as the file around it does', async () => {
  const lastArgument = async (sample: string) => (await formatterFor(root, sample)('a.ts', CALL)).split('\n').at(-3);
  expect(await lastArgument("run(\n  'a'\n);\n")).toBe(`  '${'b'.repeat(60)}'`);
  expect(await lastArgument("run(\n  'a',\n);\n")).toBe(`  '${'b'.repeat(60)}',`);
});

it('allows long lines where the file has them', async () => {
  const line = `send('${'a'.repeat(50)}', '${'b'.repeat(50)}');\n`;
  expect(await formatterFor(root, line)('a.ts', line)).toBe(line);
  expect(await formatterFor(root, 'a;')('a.ts', line)).not.toBe(line);
});

it("follows the project's config alone, unless that cannot be used", async () => {
  const formatWith = (config: object) =>
    formatterFor(folderWith({ '.prettierrc': JSON.stringify(config) }).root, "a('b');")('a.ts', "a('b');");
  expect(await formatWith({ semi: false })).toBe('a("b")\n');
  expect(await formatWith({ semi: false, plugins: ['not-installed'] })).toBe("a('b');\n");
});

it("prefers the project's own Prettier", async () => {
  const project = folderWith({
    'node_modules/prettier/package.json': '{}',
    'node_modules/prettier/index.js':
      "module.exports = { resolveConfig() {}, resolveConfigFile() {}, format: () => 'by their own' };",
  });
  expect(await formatterFor(project.root, '')('a.ts', 'a;')).toBe('by their own');
});

it('indents code that goes into a block', async () => {
  expect(await formatNested((code) => formatterFor(root, 'a;')('a.ts', code), 'a();b()', 2)).toBe('    a();\n    b();');
});

it('writes what a check of the format leaves as it is', async () => {
  const format = formatterFor(folderWith({ '.prettierrc': '{}' }).root, '');
  const call = `jest.mocked(jwtService.createToken).mockResolvedValue({ token: "token", expiresAt: new Date("2024-01-16T12:00:00.000Z") });`;
  const written = await format('a.ts', `{{{${call}}}}`);
  expect(await format('a.ts', written)).toBe(written);
});
