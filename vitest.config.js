import { defineConfig } from 'vitest/config';

/** `--mode thorough` runs the long tests of test/thorough/ in place of the others. */
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'thorough' ? 'test/thorough/*.test.ts' : 'test/*.test.ts'],
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
}));
