import { defineConfig } from 'vitest/config';
import { reporters } from '../support/reporters.js';

/** Packing builds `dist` anew, so no other file may run beside these. */
const PACKING = ['test/live/package.test.ts', 'test/live/loading.test.ts'];

const project = (name, groupOrder, settings) => ({
  test: {
    name,
    sequence: { groupOrder },
    setupFiles: ['test/support/seed.ts'],
    testTimeout: 900_000,
    hookTimeout: 900_000,
    ...settings,
  },
});

export default defineConfig({
  test: {
    reporters,
    projects: [
      // Each Spark keeps little more than one core busy.
      project('live', 1, { include: ['test/live/**/*.test.ts'], exclude: PACKING, maxWorkers: 2 }),
      project('packing', 2, { include: PACKING, maxWorkers: 1 }),
    ],
  },
});
