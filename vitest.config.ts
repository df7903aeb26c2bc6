import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { buildConstants } from './scripts/lib/bundle-script.js';
import { everyBrowserFiles, otherBrowsers } from './scripts/lib/test-projects.js';
import { inlineWasm } from './scripts/lib/wasm/plugin.js';
import { inlineWorker } from './scripts/lib/worker-plugin.js';

function project(name, browser, include) {
  return {
    define: buildConstants,
    plugins: [inlineWorker(), inlineWasm()],
    test: {
      name,
      include,
      provide: { browser },
      // Importing the engine afresh for each file would cost more than most files' tests.
      isolate: false,
      // Timeouts only catch hangs: no test asserts a time.
      testTimeout: 120_000,
      hookTimeout: 240_000,
      expect: { poll: { timeout: 20_000 } },
    },
  };
}

export default defineConfig({
  test: {
    globalSetup: 'test/support/global-setup.ts',
    // One more than the cores, as tests with browsers and servers spend much time waiting.
    maxWorkers: Math.min(availableParallelism() + 1, 4),
    projects: [
      project('main', 'chromium', ['test/**/*.test.ts']),
      ...Object.entries(otherBrowsers())
        .filter(([, path]) => path)
        .map(([browser]) => project(browser, browser, everyBrowserFiles())),
    ],
  },
});
