import { defineConfig } from 'vitest/config';

/** `--mode thorough` runs the long tests of test/thorough/ in place of the others. */
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'thorough' ? 'test/thorough/*.test.ts' : 'test/*.test.ts'],
    // The workers mostly wait for a prover, which uses one core.
    maxWorkers: '100%',
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
}));
