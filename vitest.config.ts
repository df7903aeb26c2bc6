import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { buildConstants } from './scripts/lib/bundle-script.js';
import { inlineWorker } from './scripts/lib/worker-plugin.js';

export default defineConfig({
  define: buildConstants,
  plugins: [inlineWorker()],
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    // Importing the engine afresh for each file would cost more than most files' tests.
    isolate: false,
    maxWorkers: Math.min(availableParallelism(), 4),
    // Timeouts only catch hangs: no test asserts a time.
    testTimeout: 120_000,
    hookTimeout: 240_000,
    expect: { poll: { timeout: 20_000 } },
  },
});
