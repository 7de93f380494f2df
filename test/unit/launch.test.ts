import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { openCacheFolder, prune } from '../../src/launch/cache-folder.js';
import { compile } from '../../src/launch/code-cache.js';
import { folderWith } from '../support/folder.js';
import { REPO } from '../support/project.js';

function setUp(code: string) {
  const { root } = folderWith({ 'script.cjs': code });
  const [file, folder] = [path.join(root, 'script.cjs'), openCacheFolder({ XDG_CACHE_HOME: root }) as string];
  const run = () => {
    const [script, exports] = [compile(file, folder), {}];
    script.runInThisContext()(exports);
    return { ...exports, isCached: script.cachedDataRejected === false };
  };
  return { root, file, folder, run };
}

describe('the cache of compiled code', () => {
  it('serves the second start', () => {
    const { run } = setUp("exports.word = (() => 'größe')();");
    expect([run(), run()]).toEqual([
      { word: 'größe', isCached: false },
      { word: 'größe', isCached: true },
    ]);
  });

  it('notices an edit that keeps the length, which V8 does not', () => {
    const { file, run } = setUp('exports.count = 1;');
    run();
    fs.writeFileSync(file, 'exports.count = 2;');
    expect(run()).toEqual({ count: 2, isCached: false });
  });

  it('replaces a damaged file', () => {
    const { folder, run } = setUp("exports.word = 'right';");
    run();
    const entry = path.join(folder, fs.readdirSync(folder)[0] as string);
    fs.writeFileSync(entry, fs.readFileSync(entry, 'latin1').replace('right', 'wrong'), 'latin1');
    expect([run(), run()]).toEqual([
      { word: 'right', isCached: false },
      { word: 'right', isCached: true },
    ]);
  });

  it('does without a folder that has gone', () => {
    const { folder, run } = setUp('exports.count = 1;');
    fs.rmdirSync(folder);
    expect(run()).toEqual({ count: 1, isCached: false });
  });

  it('is off where others can write to it, where it cannot be made, and on request', () => {
    const { root, file, folder } = setUp('');
    expect(openCacheFolder({ XDG_CACHE_HOME: root, NODE_DISABLE_COMPILE_CACHE: '1' })).toBeUndefined();
    expect(openCacheFolder({ XDG_CACHE_HOME: file })).toBeUndefined();
    fs.chmodSync(folder, 0o777);
    expect(openCacheFolder({ XDG_CACHE_HOME: root })).toBeUndefined();
  });

  it('drops old files, and the oldest of too many', () => {
    const { folder } = setUp('');
    for (const [name, days] of Object.entries({ new: 0, recent: 1, earlier: 2, old: 40 })) {
      const time = new Date(Date.now() - days * 86_400_000);
      fs.writeFileSync(path.join(folder, name), '12345');
      fs.utimesSync(path.join(folder, name), time, time);
    }
    prune(folder);
    expect(fs.readdirSync(folder).sort()).toEqual(['earlier', 'new', 'recent']);
    prune(folder, 10);
    expect(fs.readdirSync(folder).sort()).toEqual(['new', 'recent']);
  });
});

it('ships the licences of the packages in the bundle', () => {
  const licences = fs.readFileSync(path.join(REPO, 'dist/bundle/LICENCES.txt'), 'utf8');
  expect(licences).toMatch(/^@stryker-mutator\/instrumenter \S+ \(Apache-2\.0\)\n\n\s*Apache License/m);
  expect(licences).toMatch(/^@babel\/traverse \S+ \(MIT\)\n\nMIT License/m);
});
