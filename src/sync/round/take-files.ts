/** Stores remote files, many in a commit. One that cannot be stored does not hold up the others. */
import type { RemoteFile } from '../common/remote.js';
import { sharedPathProblem, type Round } from './context.js';
import { plansFor, type Plan } from './reconcile.js';
import { errorCode, StartOver } from './state.js';

export type Arrival = readonly [path: string, file: RemoteFile];

interface Task {
  readonly arrival: Arrival;
  readonly alternatives: AsyncGenerator<Plan, void>;
  readonly plan: Plan;
}

/** The failures of the store itself, which say nothing about a file. */
const STORE_FAILURE =
  /^xylite:(blocked|busy|closed|conflict|damaged|quota|storage|version|worker)$/;
/** How often a path is planned anew, if the app keeps changing it meanwhile. */
const MOST_ATTEMPTS = 10;

async function plan(round: Round, arrivals: readonly Arrival[]): Promise<Task[]> {
  const paths = arrivals.map(([path]) => path);
  const [locals, entries] = await Promise.all([
    round.setup.database.read(paths),
    round.state.entries(paths),
  ]);
  const tasks: Task[] = [];
  for (const [index, arrival] of arrivals.entries()) {
    const [[path, remote], local] = [arrival, locals[index]];
    if (local && local.count > 1) {
      round.unread.add(path);
      round.report(sharedPathProblem(path));
      continue;
    }
    const alternatives = plansFor(round, { path, remote, local, entry: entries.get(path) });
    tasks.push({ arrival, alternatives, plan: (await alternatives.next()).value as Plan });
  }
  return tasks;
}

function noteDone(
  { setup, tally }: Round,
  { arrival: [path], plan: { effect, copy } }: Task,
): void {
  if (effect) tally.paths[effect].add(path);
  if (copy) setup.emit('conflict', { path, copy });
}

async function store(round: Round, tasks: readonly Task[], attempt: number): Promise<void> {
  if (tasks.length === 0) return;
  try {
    const plans = tasks.map((task) => task.plan);
    await round.state.commit(
      plans.flatMap(({ writes }) => writes),
      plans.map(({ note }) => note),
    );
  } catch (error) {
    if (error instanceof StartOver || STORE_FAILURE.test(errorCode(error))) throw error;
    if (tasks.length === 1) return recover(round, tasks[0], error as Error, attempt);
    const half = tasks.length >> 1;
    await store(round, tasks.slice(0, half), attempt);
    return store(round, tasks.slice(half), attempt);
  }
  for (const task of tasks) noteDone(round, task);
}

async function recover(round: Round, task: Task, error: Error, attempt: number): Promise<void> {
  const [path] = task.arrival;
  if (errorCode(error) === 'xylite:changed') {
    if (attempt === MOST_ATTEMPTS) return void round.unread.add(path);
    return store(round, await plan(round, [task.arrival]), attempt + 1);
  }
  const next = await task.alternatives.next();
  if (!next.done) return store(round, [{ ...task, plan: next.value }], attempt);
  round.unread.add(path);
  const message = `The remote's '${path}' cannot be stored, and both sides stay as they are: ${error.message}`;
  round.report({ path, code: 'sync:unreadable', message });
}

export async function takeFiles(round: Round, arrivals: readonly Arrival[]): Promise<void> {
  await store(round, await plan(round, arrivals), 1);
}
