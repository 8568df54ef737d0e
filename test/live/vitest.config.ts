import { defineConfig } from 'vitest/config';
import { reporters } from '../support/reporters.js';

export default defineConfig({
  test: {
    include: ['test/live/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    fileParallelism: false,
    reporters,
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
