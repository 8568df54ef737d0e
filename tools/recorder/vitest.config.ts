import { defineConfig } from 'vitest/config';

export default defineConfig({ test: { include: ['tools/recorder/fixtures.ts'], testTimeout: 7_200_000 } });
