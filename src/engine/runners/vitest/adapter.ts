import { vitest as dialect } from '../../../syntax/dialects/vitest.js';
import type { RunnerAdapter } from '../adapter.js';
import { conventions } from './conventions.js';

export const vitest: RunnerAdapter = {
  name: 'vitest',
  dialect,
  workersForOneFile: 4,
  conventions,
};
