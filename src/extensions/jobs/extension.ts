import { queryLocks, type WorkerExtension } from '../../interface/index.js';
import { jobsOf } from './background-jobs.js';
import { jobsInEngine } from './engine-part.js';
import { jobCommands } from './job-commands.js';
import { takeLocks } from './locks.js';
import { serverLog } from './log.js';
import { currentJob, jobs } from './scheduler.js';

export default {
  name: 'jobs',
  ...jobsInEngine,
  provides: [queryLocks.provide(takeLocks)],
  commands: jobCommands,
  start(host) {
    const scheduler = jobsOf(host);
    return {
      ready: () => scheduler.startServices(),
      prepare(dynamic, { text }) {
        dynamic.set(jobs, scheduler);
        dynamic.set(serverLog, scheduler.log);
        dynamic.set(currentJob, { text });
      },
      close: () => scheduler.close(),
    };
  },
} satisfies WorkerExtension;
