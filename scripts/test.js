import { ensureChromium, ensurePackages } from './lib/install.js';
import { runTool } from './lib/project.js';

ensurePackages();
await ensureChromium();

process.exitCode = runTool('vitest/vitest.mjs', ['run', ...process.argv.slice(2)]) ? 0 : 1;
