import { expect, it, vi } from 'vitest';
import { withoutMockingAdvice } from '../../../src/engine/runners/vitest/mock-errors.js';

it("gives what a mock's factory threw, and leaves other errors whole", async () => {
  const cause = new Error('no default export');
  vi.doMock('picomatch', () => {
    throw cause;
  });
  expect(withoutMockingAdvice(await import('picomatch').catch((error) => error))).toBe(cause);
  const other = new Error('could not connect', { cause });
  expect(withoutMockingAdvice(other)).toBe(other);
});
