import { defineConfig } from 'vitest/config';
import { reporters } from './test/support/reporters.js';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts', 'examples/**/*.test.ts'],
    // Tests under test/live need Java, Python or a browser, and have their own configuration.
    exclude: ['test/live/**'],
    setupFiles: ['test/support/seed.ts'],
    isolate: false,
    // The default leaves a core idle, which on two cores is half of them.
    maxWorkers: '100%',
    reporters,
    testTimeout: 60_000,
  },
});
