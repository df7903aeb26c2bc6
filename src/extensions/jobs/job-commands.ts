import {
  Journal,
  serialize,
  XyliteError,
  type Command,
  type CommandContext,
} from '../../interface/index.js';
import { jobsOf } from './background-jobs.js';
import { jobDetails } from './jobs.js';

async function jobResult({ host, run, script }: CommandContext, id: string): Promise<string> {
  const jobs = jobsOf(host);
  const journal = new Journal();
  const wait = (): { result: void } => {
    journal.beginAttempt();
    return { result: journal.recall(id, () => jobs.endOfRun(id, false)) };
  };
  await run({ control: script.control, plan: wait });
  if (jobs.list().some((job) => job.id === id)) return serialize(jobs.takeResult(id));
  throw new XyliteError('jobs:unknown', `There is no job '${id}', or its result has been taken.`);
}

export const jobCommands: Command[] = [
  {
    syntax: 'JOBS LIST',
    permission: 'admin',
    summary: 'Lists the background jobs.',
    run: (context) => {
      const header = 'ID Type State User Duration Start End Interval Reads Writes Time'.split(' ');
      return context.report(header, jobsOf(context.host).list().map(jobDetails), 'Job');
    },
  },
  {
    syntax: 'JOBS RESULT [id]',
    permission: 'admin',
    summary: "Prints a job's cached result, once.",
    run: (context, { id }) => jobResult(context, id),
  },
  {
    syntax: 'JOBS STOP [id]',
    permission: 'admin',
    summary: 'Cancels a job, or drops its cached result.',
    run: ({ host }, { id }) => jobsOf(host).stop(id),
  },
];
