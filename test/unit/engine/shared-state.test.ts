import https from 'node:https';
import { expect, it } from 'vitest';
import { HttpMocks } from '../../../src/runtime/http-mocks.js';
import { SharedState } from '../../../src/runtime/shared-state.js';

function runIn(state: SharedState, body = () => {}) {
  const vacate = state.occupyBuiltins();
  body();
  const { get } = https;
  state.restore();
  vacate();
  return get;
}

it("shows a package's patch of a builtin to each run of its environment, and to no other", () => {
  const [real, patched] = [https.get, () => {}];
  const [earlier, patching] = [new SharedState(globalThis), new SharedState(globalThis)];
  runIn(patching, () => {
    const keep = patching.keepChanges();
    Object.assign(https, { get: patched });
    keep();
  });
  const later = new SharedState(globalThis);
  expect([earlier, patching, later, patching].map((state) => runIn(state))).toEqual([real, patched, real, patched]);
  expect(https.get).toBe(real);
});

it.each([
  ['/p/node_modules/nock/index.js', (nock: object) => nock, []],
  ['file:///p/node_modules/nock/index.js', (nock: object) => ({ default: nock }), []],
  ['/p/node_modules/other/index.js', (nock: object) => nock, ['unused']],
])('drops the interceptors that a run left only if %s is nock', (file, exportsOf, left) => {
  const interceptors = ['unused'];
  const mocks = new HttpMocks();
  mocks.note(file, exportsOf(Object.assign(() => {}, { cleanAll: () => interceptors.splice(0) })));
  mocks.reset();
  expect(interceptors).toEqual(left);
});
