import { expect, it } from 'vitest';
import { RewrittenFiles } from '../../../src/engine/rewritten-files.js';
import type { WarmWorkers } from '../../../src/engine/warm-workers.js';

it('writes nothing for work that goes on after the snapshot has closed', () => {
  const written: string[] = [];
  const files = new RewrittenFiles({ write: (file: string) => written.push(file) } as unknown as WarmWorkers);
  files.add('early.ts', { text: '', code: '' });
  files.close();
  files.add('late.ts', { text: '', code: '' });
  expect(written).toEqual(['early.ts']);
});
