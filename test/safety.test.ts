import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { JEST, projectWith, VITEST } from './support/project.js';
import { audit } from './support/report.js';

let connections = 0;
const server = net.createServer((socket) => {
  connections += 1;
  socket.destroy();
});
beforeAll(() => new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve)));
afterAll(() => void server.close());

/** Each way gives the real code of one mocked module, which does `act` at some moment. */
const MOMENTS = {
  call: (act: string) => `export function real(n: number) { ${act}; return n * 2; }`,
  import: (act: string) => `${act};\nexport function real(n: number) { return n * 2; }`,
  constructor: (act: string) =>
    `class Helper { constructor() { ${act}; } }\nexport function real(n: number) { new Helper(); return n * 2; }`,
  catch: (act: string) => `export function real(n: number) { try { ${act}; } catch {} return n * 2; }`,
  timer: (act: string) => `export function real(n: number) { setTimeout(() => { ${act}; }, 1); return n * 2; }`,
};

function actsFor(outside: string) {
  const file = JSON.stringify(path.join(outside, 'written'));
  return {
    write: (load: (name: string) => string) => `${load('fs')}.writeFileSync(${file}, 'x')`,
    spawn: (load: (name: string) => string) =>
      `${load('child_process')}.execFileSync(process.execPath, ['-e', 'require("fs").writeFileSync(process.argv[1], "x")', ${file}])`,
    connect: (load: (name: string) => string) =>
      `${load('net')}.connect(${(server.address() as net.AddressInfo).port}, '127.0.0.1')`,
  };
}

describe.each([
  { api: 'vi', files: { ...VITEST, 'vitest.config.ts': 'export default { test: { globals: true } };' } },
  { api: 'jest', files: JEST },
])('real code behind a $api mock', ({ api, files }) => {
  async function auditModules(modulesFor: (acts: ReturnType<typeof actsFor>) => Record<string, string>, more = {}) {
    const project = projectWith({ ...files, ...more });
    const outside = path.dirname(project.root);
    const modules = modulesFor(actsFor(outside));
    const names = Object.keys(modules);
    for (const [name, code] of Object.entries(modules)) project.write(`src/${name}.ts`, code);
    project.write(
      'src/subject.ts',
      `${names.map((name) => `import { real as ${name} } from './${name}';`).join('\n')}\nexport const all = () => [${names.map((name) => `${name}(3)`).join()}];`,
    );
    project.write(
      'src/subject.test.ts',
      `import { all } from './subject';
      ${names.map((name) => `${api}.mock('./${name}', () => ({ real: () => 6 }));`).join('\n')}
      it('doubles', () => { expect(all()).toEqual(Array(${names.length}).fill(6)); });`,
    );
    const { report } = await audit(project);
    expect({ written: fs.existsSync(path.join(outside, 'written')), connections }).toEqual({
      written: false,
      connections: 0,
    });
    const replaced = report.findings.filter(({ kind }) => kind === 'replaced');
    expect(replaced.map(({ confidence }) => confidence)).toEqual(names.map(() => 'likely'));
    return replaced.map(({ double, message }) => `line ${double.line}: ${message}`);
  }

  const everyWay =
    (load: (name: string) => string, header = '') =>
    (acts: ReturnType<typeof actsFor>) =>
      Object.fromEntries(
        Object.entries(MOMENTS).flatMap(([moment, code]) =>
          Object.entries(acts).map(([act, say]) => [`${act}_${moment}`, header + code(say(load))]),
        ),
      );

  it('is not run when reading shows I/O', async () => {
    const header = ['fs', 'child_process', 'net'].map((name) => `import * as ${name} from 'node:${name}';\n`).join('');
    const messages = await auditModules(everyWay((name) => name, header));
    expect(messages.filter((message) => !/the real one uses node:/.test(message))).toEqual([]);
  });

  it('is stopped by the guard when reading cannot see the I/O', async () => {
    const header = ['fs', 'child_process', 'net']
      .map((name) => `const ${name} = (process as any)['getBuiltin' + 'Module']('${name}');\n`)
      .join('');
    const messages = await auditModules(everyWay((name) => name, header));
    expect(messages.filter((message) => !message.includes('I/O, which was refused'))).toEqual([]);
  });

  it('does no I/O through a package, whether the package shows it or hides it', async () => {
    const packages = {
      'src/node_modules/open/package.json': '{ "name": "open" }',
      'src/node_modules/open/index.js': "exports.get = (name) => ({ fs: require('fs'), net: require('net') })[name];",
      'src/node_modules/sly/package.json': '{ "name": "sly" }',
      'src/node_modules/sly/index.js': 'exports.get = (name) => require(name);',
    };
    const through = (name: string, act: (load: (name: string) => string) => string) =>
      `import { get } from '${name}';\n${MOMENTS.call(act((builtin) => `get('${builtin}')`))}`;
    const messages = await auditModules(
      (acts) => ({ shown: through('open', acts.write), hidden: through('sly', acts.connect) }),
      packages,
    );
    expect(messages.join()).toMatch(/uses open/);
    expect(messages.join()).toMatch(/was refused/);
  });
});
