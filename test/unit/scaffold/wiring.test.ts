import { beforeAll, describe, expect, it } from 'vitest';
import { modelFile } from '../../../src/scaffold/model/file-model.js';
import { renderMocks, RESERVED } from '../../../src/scaffold/render/module.js';
import { renderWiring } from '../../../src/scaffold/render/set-up.js';
import { Program } from '../../../src/types/program.js';
import { destinationWith } from '../../support/cases.js';
import { folderWith } from '../../support/folder.js';

const packageWith = (name: string, types: string, code = '') => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, main: 'index.js', types: 'index.d.ts' }),
  [`node_modules/${name}/index.d.ts`]: types,
  [`node_modules/${name}/index.js`]: code,
});

const FILES = {
  'tsconfig.json':
    '{ "compilerOptions": { "strict": true, "baseUrl": ".", "experimentalDecorators": true, "emitDecoratorMetadata": true } }',
  ...packageWith(
    'wire',
    `export function connect(url: string): { send(text: string): number; close(): void };
     export class Socket { write(text: string): void }`,
    "require('node:net');",
  ),
  ...packageWith('@angular/core', 'export function inject<T>(token: abstract new () => T): T;'),
  ...packageWith(
    '@nestjs/common',
    'export function Injectable(): any; export function Module(of: object): any; export function Inject(token?: unknown): any;',
  ),
  ...packageWith(
    '@nestjs/typeorm',
    'export function InjectRepository(of: unknown): any; export function getRepositoryToken(of: unknown): string;',
  ),
  ...packageWith('tsyringe', 'export const container: { resolve<T>(token: string): T };'),
  ...packageWith('reflect-metadata', 'export {};'),
  // This script must not be taken for the package.
  'wire.js': 'console.log(1);',
  'src/db.ts': `export let db: { count(): number; begin(): void };
    export function start(opened: typeof db) { db = opened; }
    export enum Mode { Read = 'r' }`,
  'src/atomic.ts': `import { db } from './db';
    export const Atomic = () => (_: object, __: string, method: PropertyDescriptor) => {
      const run = method.value;
      method.value = () => { db.begin(); return run(); };
    };`,
  'src/config.ts': `if (!process.env.KEY) throw new Error('KEY');
    export const config = { host: String(process.env.HOST), retries: 2, unused: 1 };
    export class ConfigError extends Error {}`,
  'src/base.ts': `import { connect } from 'wire';
    const link = connect('a');
    export class Base { protected tell() { return link.send('a'); } }`,
  'src/lazy.ts': 'let made: Date | undefined; export const once = () => (made ??= new Date(0));',
  'src/late.ts': `import { Atomic } from './atomic';
    import { db, Mode } from './db';
    import { once } from './lazy';
    export class Late { @Atomic() size() { return [db.count(), Mode.Read, once()]; } }`,
  'src/configured.ts': `import { config, ConfigError } from './config';
    export function url() {
      if (process.env.DEBUG || !process.env.API_TOKEN) throw new ConfigError();
      return config.host.trim() + config.retries + Number(process.env.PORT) + (process.env.ZONE ?? 'a');
    }`,
  'src/child.ts': `import { Socket } from 'wire';
    import { Base } from './base';
    export class Child extends Base { run() { return this.tell(); } }
    export class Line extends Socket { run() { this.write('a'); } }`,
  'src/shell.ts': `import { exec } from 'node:child_process';
    import { promisify } from 'node:util';
    const run = promisify(exec);
    export const list = () => run('ls');`,
  'src/machine.ts': `import os from 'node:os';
    export const isFull = () => os.platform() === 'linux' && process.memoryUsage().rss > 9;`,
  'src/deferred.ts': `export async function open() {
      const { connect } = await import('wire');
      return connect('a');
    }`,
  'src/app.ts': `import { Module } from '@nestjs/common';
    import { Base } from './base';
    @Module({ imports: [Base] }) export class App { static CLOCK = 'clock'; }`,
  'src/borrower.ts': `import { Inject } from '@nestjs/common';
    import { App } from './app';
    export class Borrower { constructor(@Inject(App.CLOCK) private now: () => number) {} get() { return this.now(); } }`,
  ...packageWith('labels', 'export const PREFIX: string;'),
  'node_modules/labels/package.json': JSON.stringify({ name: 'labels', main: 'index.js', dependencies: { wire: '1' } }),
  'src/dependent.ts': `import { PREFIX } from 'labels';
    import { connect } from 'wire';
    export const open = () => connect(PREFIX);`,
  'src/located.ts': `import { container } from 'tsyringe';
    export const total = () => container.resolve<{ sum(): number }>('sums').sum();`,
  'src/angular.ts': `import { inject } from '@angular/core';
    export abstract class Rates { abstract of(): number }
    export class Prices { private rates = inject(Rates); price() { return this.rates.of(); } }`,
  'src/nest.ts': `import { Inject, Injectable } from '@nestjs/common';
    import { InjectRepository } from '@nestjs/typeorm';
    export class User {}
    export const CLOCK = 'clock';
    interface Source { get(): number }
    @Injectable() export class Users {
      @Inject(CLOCK) private clock!: Source;
      constructor(@InjectRepository(User) private users: Source) {}
      age() { return this.clock.get() - this.users.get(); }
    }
    @Injectable() export class Untokened { constructor(private source: Source) {} get() { return this.source.get(); } }`,
};

let program: Program;
beforeAll(async () => {
  program = await Program.load(
    folderWith(FILES).root,
    Object.keys(FILES).filter((file) => file.startsWith('src/')),
  );
});

const modelOf = (name: string, more = {}) =>
  modelFile(program, `src/${name}.ts`, { fake: [], real: [], isSource: () => true, reserved: RESERVED, ...more });
const mocksOf = (name: string, style = {}) =>
  renderMocks(modelOf(name), destinationWith(style)).map((mock) => mock.replace(/\/\/.*\n/g, '').replace(/\s+/g, ' '));

describe('module mocks', () => {
  it('stand in for what is set late, and switch off a decorator that needs it', () => {
    expect(mocksOf('late')).toEqual([
      "vi.mock('./atomic.js', () => ({ Atomic: () => () => undefined }));",
      "vi.mock('./db.js', async (importOriginal) => ({ ...(await importOriginal<object>()), db: { count: vi.fn() } }));",
    ]);
  });

  it('load the real module first where mocks are not hoisted', () => {
    expect(mocksOf('late', { api: 'jest', modules: 'esm-unhoisted' })[1]).toBe(
      "const realDb = await import('./db.js'); jest.unstable_mockModule('./db.js', () => ({ ...realDb, db: { count: jest.fn() } }));",
    );
  });

  it('give a config that checks the environment plausible values', () => {
    expect(mocksOf('configured')).toEqual([
      "vi.mock('./config.js', () => ({ ConfigError: class extends Error {}, config: { host: 'example.com', retries: 2 } }));",
    ]);
    expect(modelOf('configured').environment).toEqual({
      API_TOKEN: expect.any(String),
      PORT: '8080',
      DEBUG: null,
      ZONE: null,
    });
  });

  it('keep base classes, and hold the client that a module makes on import', () => {
    expect(mocksOf('child')).toEqual([
      "vi.mock('wire', async (importOriginal) => { const link = { send: vi.fn() }; return { ...(await importOriginal<object>()), connect: () => link }; });",
    ]);
    const { handles, functions } = modelOf('child');
    expect(handles).toEqual(['const link = (connect as () => ReturnType<typeof connect>)();']);
    expect(Object.keys(functions)).toEqual(['link.send']);
  });

  it('reach a function through promisify', () => {
    const { handles, functions } = modelOf('shell');
    expect([handles, Object.keys(functions)]).toEqual([['const run = promisify(exec);'], ['run']]);
    expect(mocksOf('shell')[0]).toContain("[Symbol.for('nodejs.util.promisify.custom')]: run");
  });

  it('fake what differs between machines', () => {
    expect(Object.keys(modelOf('machine').functions)).toEqual(['os.platform', 'process.memoryUsage']);
  });

  it('replace a module that a function loads for itself', () => {
    expect(mocksOf('deferred')).toEqual(["vi.mock('wire', () => ({ connect: vi.fn() }));"]);
    expect(modelOf('deferred').subjects[0].targets[0].obstacle).toBeUndefined();
  });

  it('keep only the token of a Nest module that is imported for it', () => {
    expect(mocksOf('borrower')).toEqual(["vi.mock('./app.js', () => ({ App: { CLOCK: 'clock' } }));"]);
  });

  it('keep the rest of a package that a real one depends on', () => {
    expect(modelOf('dependent').modules).toMatchObject([{ from: 'wire', keepsOthers: true }]);
  });

  it('replace a service locator', () => {
    const { functions, preloads } = modelOf('located');
    expect([Object.keys(functions), preloads]).toEqual([['container.resolve'], ['reflect-metadata']]);
  });
});

describe('containers', () => {
  it.each([
    [
      false,
      'runInInjectionContext(Injector.create({ providers: [{ provide: Rates, useValue: rates }] }), () => new Prices())',
    ],
    [true, 'TestBed.runInInjectionContext(() => new Prices())'],
  ])('provide what inject() asks for, with TestBed: %s', (isUsed, built) => {
    const [{ wiring }] = modelOf('angular', { testsImport: () => isUsed }).subjects;
    expect(renderWiring(wiring, 'prices').at(-1)).toBe(`const prices = ${built};`);
  });

  it("use Nest's testing module where the project does and every token is known", () => {
    const providers = (isUsed: boolean) =>
      modelOf('nest', { testsImport: () => isUsed }).subjects.map(({ wiring }) => wiring.container?.providers);
    expect(providers(false)).toEqual([undefined, undefined]);
    expect(providers(true)).toEqual([
      [
        { token: 'getRepositoryToken(User)', slot: 'users' },
        { token: 'CLOCK', slot: 'clock' },
      ],
      undefined,
    ]);
  });
});
