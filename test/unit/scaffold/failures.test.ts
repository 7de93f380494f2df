import { expect, it } from 'vitest';
import { subjectOf } from '../../support/cases.js';

it('finds the errors that a handler tells apart', async () => {
  const { model } = await subjectOf(`
    export class GoneError extends Error {}
    export async function load(get: () => Promise<number>) {
      try {
        return await get();
      } catch (error: any) {
        if (error instanceof GoneError) return 1;
        if (error.response?.status === 404) return 2;
        return error instanceof Error ? error.message : 3;
      }
    }
    export function save(put: () => Promise<number>) {
      return put().then(String).catch(({ code }) => { switch (code) { case 'P2002': return 'taken'; } });
    }
    export function ping(send: () => number) {
      try { return send(); } catch (error: any) { return error.message; }
    }`);
  const words = model.subjects
    .flatMap(({ targets }) => targets)
    .map(({ params }) => params[0].shape.answers[''].failures.map((failure) => failure.words));
  expect(words).toEqual([
    [
      'error.response is given',
      'error.response.status is 404',
      'error is a GoneError',
      'error is a plain object',
      'error is a string',
    ],
    ['error.code is given', "error.code is 'P2002'"],
    [],
  ]);
});

it('does not make a logger fail', async () => {
  const { model } = await subjectOf(`
    export function ping(logger: { debug(text: string): void }, send: () => void) {
      try { logger.debug('Sending'); send(); return true; } catch { return false; }
    }`);
  const [logger, send] = model.subjects[0].targets[0].params.map(({ shape }) => shape);
  expect([logger.fields[0].shape, send].map(({ answers }) => answers[''].mayFail)).toEqual([false, true]);
});
