/** Follows the remote's deletions, unless they look like an accident. */
import type { Round } from './context.js';
import { errorCode, type Entry } from './state.js';

/** So many files, if they are over half of all, are too many for another program to delete unasked. */
const MASS = 10;

async function isMass({ state }: Round, count: number): Promise<boolean> {
  if (count < 2) return false;
  const known = [...(await state.summaries()).values()].filter(({ remote }) => remote !== null);
  return count === known.length || (count >= MASS && count > known.length / 2);
}

/** Those of the unchanged resources that must stay although the remote has lost them. */
async function withheld(
  round: Round,
  paths: string[],
  entries: Map<string, Entry>,
): Promise<string[]> {
  const { setup, state, ledger } = round;
  if (setup.options.mode === 'push' || paths.length === 0) return paths;
  // It is read after the files were missed, so it has the word of whoever deleted them.
  await ledger.read();
  const lost = paths.filter((path) => !state.isCurrent(entries.get(path)));
  const unexplained = ledger.unexplained(
    paths.filter((path) => state.isCurrent(entries.get(path))),
  );
  const doubtful = (await isMass(round, unexplained.length)) ? [...lost, ...unexplained] : lost;
  if (doubtful.length === 0) return [];
  if ((await setup.options.confirmDeletions?.([...doubtful].sort())) === true) return [];
  const fate = setup.options.mode === 'pull' ? 'kept here' : 'kept here and pushed again';
  const message =
    `${setup.remote.address} was emptied or replaced: ${doubtful.length} of its files are gone. ` +
    `They are ${fate}, unless the option confirmDeletions agrees to delete them.`;
  round.report({ code: 'sync:emptied', message });
  return doubtful;
}

/** @param missing Paths that the remote was asked for and does not have. */
export async function takeDeletions(round: Round, missing: readonly string[]): Promise<void> {
  const { setup, state, tally } = round;
  const entries = await state.entries(missing);
  const gone = [...entries].filter(([, entry]) => entry.remote !== null || !state.isCurrent(entry));
  const versions = await Promise.all(gone.map(([path]) => setup.database.version(path)));
  const unchanged = gone
    .filter(([, { local }], index) => local !== undefined && local === versions[index])
    .map(([path]) => path);
  const kept = new Set(await withheld(round, unchanged, entries));
  const doomed = new Set(unchanged.filter((path) => !kept.has(path)));

  const survivors = gone.filter(([path], index) => versions[index] && !doomed.has(path));
  const forgotten = gone.filter(([path], index) => !versions[index] || doomed.has(path));
  if (gone.length === 0) return;
  const { era } = state.head;
  try {
    await state.commit(
      [...doomed].map((path) => ({ path, content: null, ifVersion: entries.get(path)?.local })),
      [
        // The base stays, in case another device brings the file back with edits of its own.
        ...survivors.map(([path, entry]) =>
          state.entryWrite(path, { ...entry, era, remote: null }),
        ),
        ...forgotten.map(([path]) => state.entryWrite(path, null)),
      ],
      // The survivors must be pushed, whether they have changed or not.
      survivors.length > 0 ? { localCursor: undefined } : {},
    );
  } catch (error) {
    if (errorCode(error) !== 'xylite:changed') throw error;
    // The app has edited one of them just now, so there is one fewer to delete.
    return takeDeletions(round, missing);
  }
  for (const path of doomed) tally.paths.pulled.add(path);
}
