import fs from 'node:fs';
import path from 'node:path';
import { digest } from '../../domain/collections.js';
import { ancestorsOf } from '../../project/paths.js';
import { writeAtomically } from '../../project/text.js';

const KEPT_MS = 14 * 24 * 60 * 60 * 1000;

/** JSON under keys, on disk. An entry is written whole or not at all, and whatever goes wrong is a miss. */
export class Store {
  private readonly folder: string | undefined;

  constructor(projectRoot: string) {
    const packages = ancestorsOf(projectRoot)
      .map((folder) => path.join(folder, 'node_modules'))
      .find((folder) => fs.existsSync(folder));
    this.folder = packages && path.join(packages, '.cache', 'tdd-audit', digest(projectRoot, 8));
  }

  read<T>(key: string): T | undefined {
    return this.quietly((folder) => {
      const [checksum, json = ''] = fs.readFileSync(path.join(folder, key), 'utf8').split('\n');
      return checksum === digest(key + json) ? (JSON.parse(json) as T) : undefined;
    });
  }

  write(key: string, value: unknown): void {
    this.quietly((folder) => {
      const json = JSON.stringify(value);
      // Even where node_modules is not ignored, git must not see the cache.
      if (!fs.existsSync(path.join(folder, '../.gitignore')))
        writeAtomically(path.join(folder, '../.gitignore'), '*\n');
      writeAtomically(path.join(folder, key), `${digest(key + json)}\n${json}`);
    });
  }

  prune(): void {
    this.quietly((folder) => {
      for (const file of fs.readdirSync(folder).map((name) => path.join(folder, name))) {
        if (Date.now() - fs.statSync(file).mtimeMs > KEPT_MS) fs.rmSync(file, { force: true });
      }
    });
  }

  private quietly<T>(work: (folder: string) => T): T | undefined {
    try {
      return this.folder === undefined ? undefined : work(this.folder);
    } catch {
      return undefined;
    }
  }
}
