import { defineConfig } from 'vite';
import { buildConstants } from './scripts/lib/bundle-script.js';
import { playgroundLicenses } from './scripts/lib/licenses/playground-plugin.js';
import { offline } from './scripts/lib/offline-plugin.js';
import { inlineWorker, separateInProcess } from './scripts/lib/worker-plugin.js';

/** The playground. The package is built by `scripts/build.js`. */
export default defineConfig({
  // Relative addresses let the built site run under any sub-path.
  base: './',
  define: buildConstants,
  plugins: [inlineWorker(), separateInProcess({ isApp: true }), offline(), playgroundLicenses()],
  // Otherwise the examples are scanned too, and their import of the package fails.
  optimizeDeps: { entries: ['index.html'] },
  build: {
    outDir: 'dist/playground',
    target: 'es2022',
    reportCompressedSize: false,
    // The worker is one script by design.
    chunkSizeWarningLimit: 1500,
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
});
