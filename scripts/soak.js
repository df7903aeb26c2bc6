import { join } from 'node:path';
import { ensureChromium, ensurePackages } from './lib/install.js';
import { projectRoot } from './lib/project.js';

ensurePackages();
await ensureChromium();

// Node 20 does not run TypeScript by itself.
const { runnerImport } = await import('vite');
await runnerImport(join(projectRoot, 'test/soak/main.ts'), { root: projectRoot });
