// Loaded into each Vitest worker before Vitest itself.
import { extendRunner } from './runner.js';

Object.defineProperty(globalThis, '__tddExtendRunner', { value: extendRunner });
