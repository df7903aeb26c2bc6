import { foldersAbove } from '../common/paths.js';
import type { Round } from './context.js';
import { pullPaths } from './pull.js';
import { pushBatch, type Leftovers } from './push-batch.js';

interface LocalChanges {
  readonly puts: string[];
  readonly deletions: string[];
  readonly cursor: string;
}

/** How often a round pushes again after it has lost a race. */
const MOST_PASSES = 6;

async function findChanges(round: Round): Promise<LocalChanges> {
  const { state } = round;
  const { database, prefix } = round.setup;
  const { localCursor: since, unsent } = state.head;
  const { changes, cursor, complete } = await database.changes({ since, prefix });
  const versions = new Map(changes.map(({ path, version }) => [path, version]));
  const earlier = unsent.filter((path) => !versions.has(path));
  await Promise.all(earlier.map(async (path) => versions.set(path, await database.version(path))));
  const entries = await state.summaries(complete ? undefined : [...versions.keys()]);
  const paths = new Set(complete ? [...versions.keys(), ...entries.keys()] : versions.keys());
  const changed = [...paths].filter((path) => {
    const [version, entry] = [versions.get(path), entries.get(path)];
    if (!round.covers(path)) return false;
    return version ? entry?.local !== version || entry.remote === null : entry !== undefined;
  });
  return {
    puts: changed.filter((path) => versions.get(path)),
    deletions: changed.filter((path) => !versions.get(path)),
    cursor,
  };
}

/** A database can have both `a` and `a/b`. A server with folders would lose one of them. */
async function belowFiles({ setup }: Round, puts: readonly string[]): Promise<string[]> {
  const folders = [...new Set(puts.flatMap(foldersAbove))];
  const versions = await Promise.all(folders.map((folder) => setup.database.version(folder)));
  const files = new Set(folders.filter((_, index) => versions[index]));
  return files.size === 0
    ? []
    : puts.filter((path) => foldersAbove(path).some((each) => files.has(each)));
}

/**
 * Puts go before deletions, so that a rename which is cut short leaves the file somewhere. But a
 * deletion goes first if the new path needs its name, also on a server that ignores case.
 */
function inOrder({ puts, deletions }: LocalChanges): string[][] {
  if (deletions.length === 0) return [puts];
  const folded = (path: string): string => path.normalize().toLowerCase();
  const files = new Set(puts.map(folded));
  const needed = new Set([...files].flatMap((path) => [path, ...foldersAbove(path)]));
  const isInTheWay = (path: string): boolean =>
    needed.has(folded(path)) || foldersAbove(folded(path)).some((folder) => files.has(folder));
  return [deletions.filter(isInTheWay), puts, deletions.filter((path) => !isInTheWay(path))];
}

/** Gives the paths that lost a race. */
async function pushOnce(round: Round, held: Set<string>): Promise<string[]> {
  const changes = await findChanges(round);
  for (const path of await belowFiles(
    round,
    changes.puts.filter((each) => !held.has(each)),
  )) {
    held.add(path);
    round.report({
      path,
      code: 'sync:path',
      message: `A resource has the name of a folder of '${path}'.`,
    });
  }
  const isFree = (path: string): boolean => !held.has(path) && !round.unread.has(path);
  const batches = inOrder(changes).flatMap((group) => round.batchesOf(group.filter(isFree)));
  const total = batches.reduce((sum, batch) => sum + batch.length, 0);
  const left: Leftovers = { stale: new Set(), held };
  let done = 0;
  for (const batch of batches) {
    if (done === 0) round.setup.emit('progress', { phase: 'push', done, total });
    await pushBatch(round, batch, left);
    done += batch.length;
    round.setup.emit('progress', { phase: 'push', done, total });
  }
  const all = [...changes.puts, ...changes.deletions];
  const unsent = all.filter((path) => !isFree(path) || left.stale.has(path));
  await round.state.update({ localCursor: changes.cursor, unsent });
  return [...left.stale];
}

/** Gives whether races have left something for the next round. */
export async function push(round: Round): Promise<boolean> {
  const held = new Set<string>();
  let stale = await pushOnce(round, held);
  for (let passes = 1; stale.length > 0 && passes < MOST_PASSES; passes++) {
    await pullPaths(round, stale);
    await round.state.update({ unread: [...round.unread] });
    stale = await pushOnce(round, held);
  }
  for (const path of stale) {
    const message = `The remote kept rejecting '${path}' as stale. It waits for the next round.`;
    round.report({ path, code: 'sync:contended', message });
  }
  return stale.length > 0;
}
