import { isResourcePath } from '../common/paths.js';
import type { Listing, RemoteFile } from '../common/remote.js';
import type { Round } from './context.js';
import { takeDeletions } from './take-deletions.js';
import { takeFiles, type Arrival } from './take-files.js';

/** Reads these paths on the remote, and brings the database up to what is there. */
export async function pullPaths(round: Round, paths: readonly string[]): Promise<void> {
  const { remote, signal } = round.setup;
  const batches = round.batchesOf(paths);
  const missing: string[] = [];
  let done = 0;
  let reading: Promise<(RemoteFile | undefined)[]> | undefined;
  try {
    for (const [index, batch] of batches.entries()) {
      round.setup.emit('progress', { phase: 'pull', done, total: paths.length });
      const files = await (reading ?? remote.read(batch, signal));
      // The next batch arrives while this one is stored.
      reading = batches[index + 1] && remote.read(batches[index + 1], signal);
      reading?.catch(() => undefined);
      const arrivals = batch.flatMap((path, place): Arrival[] => {
        const file = files[place];
        if (!file) missing.push(path);
        return file ? [[path, file]] : [];
      });
      // It is read after the files, so it knows their types, and whether the remote was replaced.
      if (arrivals.length > 0) await round.ledger.read();
      await takeFiles(round, arrivals);
      done += batch.length;
    }
  } finally {
    await reading?.catch(() => undefined);
  }
  if (missing.length > 0) await takeDeletions(round, missing);
  if (done > 0) round.setup.emit('progress', { phase: 'pull', done, total: done });
}

async function compare(
  round: Round,
  listing: Listing,
): Promise<{ gone: string[]; changed: string[] }> {
  const { state } = round;
  const listed = [...listing.versions.keys()].filter((path) => round.covers(path));
  const entries = await state.summaries(listing.complete ? undefined : listed);
  const gone: string[] = [];
  const changed: string[] = [];
  for (const path of new Set(listing.complete ? [...listed, ...entries.keys()] : listed)) {
    const [version = null, entry] = [listing.versions.get(path), entries.get(path)];
    const isKnown = entry ? state.isCurrent(entry) && entry.remote === version : version === null;
    if (isKnown && version !== '') continue;
    if (isResourcePath(path)) (version === null ? gone : changed).push(path);
    else
      round.report({
        path,
        code: 'sync:path',
        message: `No resource can have the path '${path}'.`,
      });
  }
  return { gone, changed };
}

/** A round that only pushes still has to look again at what it once pushed to an earlier remote. */
async function pathsInDoubt({ state }: Round): Promise<string[]> {
  const entries = state.head.isRejoining ? [...(await state.summaries())] : [];
  return entries.filter(([, entry]) => !state.isCurrent(entry)).map(([path]) => path);
}

export async function pull(round: Round): Promise<void> {
  const { state, setup } = round;
  const { prefix, remote, options, signal } = setup;
  const request = { prefix, since: state.head.remoteCursor, readOnly: options.mode === 'pull' };
  const listing = options.mode === 'push' ? undefined : await remote.list(request, signal);
  const { gone, changed } = listing
    ? await compare(round, listing)
    : { gone: await pathsInDoubt(round), changed: [] };
  // Deletions go first, since a new file may take the name of a folder.
  await pullPaths(round, gone);
  await pullPaths(round, [...new Set([...changed, ...state.head.unread])]);
  await state.update({
    remoteCursor: listing ? listing.cursor : state.head.remoteCursor,
    unread: [...round.unread],
    isRejoining: undefined,
  });
}
