import { jest as dialect } from '../../../syntax/dialects/jest.js';
import type { RunnerAdapter } from '../adapter.js';
import { conventions } from './conventions.js';

export const jest: RunnerAdapter = {
  name: 'jest',
  dialect,
  // A second worker takes longer to start than one file's mutants take to run.
  workersForOneFile: 1,
  conventions,
};
