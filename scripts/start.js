import { ensurePackages } from './lib/install.js';
import { runTool } from './lib/project.js';

ensurePackages();
process.exitCode = runTool('vite/bin/vite.js', process.argv.slice(2)) ? 0 : 1;
