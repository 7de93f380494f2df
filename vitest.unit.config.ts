import { defineConfig } from 'vitest/config';

// The tests that import the source and start no process. Only these can see a mutant when tdd audits itself.
export default defineConfig({ test: { include: ['test/unit/**/*.test.ts'] } });
