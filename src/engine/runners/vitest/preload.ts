// Loaded into each Vitest worker before Vitest itself.
import { followFileList } from './file-list.js';
import { extendRunner } from './runner.js';

Object.defineProperty(globalThis, '__tddExtendRunner', { value: extendRunner });
// Only Vitest 1 to 3 start their workers with Tinypool.
if (process.env['TINYPOOL_WORKER_ID']) followFileList();
