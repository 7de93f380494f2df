import { expect, it } from 'vitest';
import { projectWith, VITEST } from './support/project.js';

const FILES = {
  'src/store.ts': `
    export interface Note { id: string; title: string; done: boolean }
    export class MissingNote extends Error {}
    export interface NoteStore {
      save(note: Note): Promise<void>;
      find(noteId: string): Promise<Note | null>;
      list(): Promise<Note[]>;
      remove(id: string): Promise<void>;
      count(): number;
    }
    export type Tally = { add(amount: number): void; total(): number };
    export interface Unused { run(): void }`,
  'src/map-store.ts': `
    import { MissingNote, type Note, type NoteStore, type Tally } from './store.js';
    export class MapStore implements NoteStore {
      private notes = new Map<string, Note>();
      async save(note: Note) { this.notes.set(note.id, { ...note }); }
      async find(id: string) { return this.notes.get(id) ?? null; }
      async list() { return [...this.notes.values()]; }
      async remove(id: string) { if (!this.notes.delete(id)) throw new MissingNote(id); }
      count() { return this.notes.size; }
    }
    let sum = 0;
    export const tally: Tally = { add(amount) { sum += amount; }, total: () => sum };`,
  'src/disk-store.ts': `
    import fs from 'node:fs';
    import { MapStore } from './map-store.js';
    fs.writeFileSync('imported.txt', '');
    export class DiskStore extends MapStore {}`,
  'test/fakes.ts': `
    import type { Note, NoteStore, Tally } from '../src/store.js';
    export function fakeStore(): NoteStore {
      let notes: Note[] = [];
      return {
        async save(note) { notes.push({ ...note }); },
        find: async (id) => notes.find((note) => note.id === id) ?? null,
        list: async () => [...notes],
        async remove(id) { notes = notes.filter((note) => note.id !== id); },
        count: () => notes.length,
      };
    }
    class HiddenTally implements Tally { add() {} total() { return 0; } }
    void HiddenTally;`,
};

it('names the methods on which a fake disagrees, leaves their tests failing, and never loads what does I/O', async () => {
  const project = projectWith({ ...VITEST, ...FILES });
  const { stdout, all, exitCode } = await project.tdd('scaffold', 'src/store.ts', '--contract');
  const said = stdout.replace(/\s+/g, ' ');
  expect(exitCode, all).toBe(0);
  expect(said).toContain('recorded from MapStore');
  expect(/fakeStore disagrees on (.*?):/.exec(said)?.[1]?.split(', ').sort()).toEqual(['remove', 'save']);
  expect(said).toMatch(/DiskStore \S+ was not run: it does I\/O/);
  expect(said).toMatch(/HiddenTally \S+ was not run: it is not exported/);
  expect(said).toContain('Nothing implements Unused');
  expect(said).not.toContain('Type error');
  expect(project.read('test/store.contract.test.ts')).toContain('rejects.toThrow(MissingNote)');

  const run = await project.tool('vitest', 'run', '--reporter=json');
  const tests: { status: string; ancestorTitles: string[] }[] = JSON.parse(run.stdout).testResults[0].assertionResults;
  const failed = tests
    .filter(({ status }) => status === 'failed')
    .map(({ ancestorTitles }) => ancestorTitles.join(' '));
  expect([...new Set(failed)]).toEqual(['NoteStore contract: fakeStore save', 'NoteStore contract: fakeStore remove']);
  expect(said).toContain(`${failed.length} tests will fail`);
  expect(project.has('imported.txt')).toBe(false);

  for (const [args, message] of [
    [['src/store.ts'], 'exists already'],
    [['src/store.ts', '--todo'], '--todo has no meaning'],
    [['src/map-store.ts'], 'exports no interface'],
  ] as const) {
    const refused = await project.tdd('scaffold', '--contract', ...args);
    expect(refused).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(message) });
  }
});
