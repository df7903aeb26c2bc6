import { installedModules, type WorkerExtension } from '../../interface/index.js';
import { repoInEngine } from './engine-part.js';
import { repoCommands } from './repo-commands.js';
import { packageFile, packageModules } from './repository.js';

export default {
  name: 'repo',
  ...repoInEngine,
  commands: repoCommands,
  provides: [installedModules.provide({ modules: packageModules, file: packageFile })],
} satisfies WorkerExtension;
