import type { BundledExtension, Extension } from '../client/extensions/extension.js';

/** Background jobs and services, and the log of `admin:`. */
export const jobs: Extension = {
  name: 'jobs',
  version: XYLITE_VERSION,
  script: () => import('virtual:extension/jobs'),
  inProcess: () => import('./jobs/extension.js'),
} as BundledExtension;
