import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { installGuard, setIoListener } from '../../../src/runtime/guard.js';

it('lets ts-node change its compile cache, and nothing beside that', () => {
  const cache = path.join(os.tmpdir(), process.getuid ? `v8-compile-cache-${process.getuid()}` : 'v8-compile-cache');
  const removingIn = (folder: string) => () => fs.rmSync(path.join(folder, 'tdd-no-such-file'), { force: true });
  installGuard([]);
  setIoListener({ refuse: true, addons: [], onEvent: () => {} });
  onTestFinished(() => setIoListener(undefined));
  expect(removingIn(cache)).not.toThrow();
  expect(removingIn(`${cache}-other`)).toThrow('tdd refused I/O (write)');
});
