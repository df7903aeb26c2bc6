/** Sends one batch of local changes, each on the condition that the remote's file is the known one. */
import type { NoteWrite, ResourceSnapshot } from '../../client/api.js';
import type { RemoteWrite } from '../common/remote.js';
import { inBatches } from '../common/waiting.js';
import { sharedPathProblem, type Round } from './context.js';
import { fileBytes } from './formats.js';
import { unsafeRemote } from './probe.js';
import { entryFor } from './reconcile.js';
import { sendingNote, settleSending, type Sent } from './sending.js';
import type { Entry } from './state.js';

/** The paths that were not pushed. */
export interface Leftovers {
  /** The remote has something else than was known, which must be pulled first. */
  readonly stale: Set<string>;
  /** Trying again in this round would not help. */
  readonly held: Set<string>;
}

interface Outgoing {
  readonly write: RemoteWrite;
  /** What is known of the path once a put is stored. */
  readonly entry?: Entry;
}

/** Bytes in one call of the remote. */
const BATCH_WEIGHT = 4 << 20;

function outgoingPut(
  round: Round,
  local: ResourceSnapshot,
  known: Entry | undefined,
): Required<Outgoing> {
  const { path, options, version } = local;
  const bytes = fileBytes(local);
  // The type of a document in another format is that of its XML.
  const contentType = ['xml', 'binary'].includes(options.format ?? '')
    ? local.contentType
    : undefined;
  return {
    write: { path, bytes, options, contentType, ifVersion: known?.remote ?? null },
    entry: { ...entryFor(round, { bytes, version: '' }, options.format), local: version },
  };
}

async function send(round: Round, outgoing: readonly Outgoing[], left: Leftovers): Promise<void> {
  const { state, setup, ledger, tally } = round;
  const writes = outgoing.map(({ write }) => write);
  const sentOf = ({ write, entry }: Outgoing): Sent[] => (entry ? [[write.path, entry]] : []);
  await ledger.announce(writes);
  await state.commit([], [sendingNote(round, outgoing.flatMap(sentOf))]);
  const outcomes = await setup.remote.write(writes, setup.signal);

  const notes: NoteWrite[] = [];
  const unconfirmed: Outgoing[] = [];
  outgoing.forEach(({ write: { path }, entry }, index) => {
    const outcome = outcomes[index];
    if (outcome.status === 'refused') {
      left.held.add(path);
      round.report({
        path,
        code: 'sync:refused',
        message: `'${path}' was refused. ${outcome.reason}.`,
      });
    } else if (outcome.status === 'stored' && (outcome.version || !entry)) {
      notes.push(
        state.entryWrite(path, entry ? { ...entry, remote: outcome.version ?? '' } : null),
      );
      tally.paths.pushed.add(path);
    } else {
      // Even a stale write may be the repetition of one that was stored.
      unconfirmed.push(outgoing[index]);
    }
  });
  await state.commit([], [...notes, sendingNote(round, unconfirmed.flatMap(sentOf))]);
  const settled = await settleSending(round);
  for (const { write } of unconfirmed) if (!settled.has(write.path)) left.stale.add(write.path);
}

export async function pushBatch(
  round: Round,
  paths: readonly string[],
  left: Leftovers,
): Promise<void> {
  const { state, setup } = round;
  const [locals, entries] = await Promise.all([setup.database.read(paths), state.entries(paths)]);
  const outgoing: Outgoing[] = [];
  const notes: NoteWrite[] = [];
  paths.forEach((path, index) => {
    const [local, known] = [locals[index], entries.get(path)];
    if (known && (known.remote === '' || !state.isCurrent(known))) {
      left.stale.add(path);
    } else if (local && local.count > 1) {
      left.held.add(path);
      round.report(sharedPathProblem(path));
    } else if (local) {
      const put = outgoingPut(round, local, known);
      const isUnchanged = known?.remote && known.hash === put.entry.hash;
      if (isUnchanged) notes.push(state.entryWrite(path, { ...known, local: local.version }));
      else outgoing.push(put);
    } else if (!known?.remote) {
      notes.push(state.entryWrite(path, null));
    } else if (state.head.probed?.checksDeletions) {
      outgoing.push({ write: { path, bytes: null, ifVersion: known.remote } });
    } else {
      left.held.add(path);
      const { code, message } = unsafeRemote(setup.remote, 'ignores If-Match on DELETE');
      round.report({ path, code, message: `${message} So '${path}' is not deleted there.` });
    }
  });
  if (notes.length > 0) await state.commit([], notes);
  const weightOf = ({ write }: Outgoing): number => write.bytes?.length ?? 0;
  for (const batch of inBatches(outgoing, Infinity, BATCH_WEIGHT, weightOf)) {
    await send(round, batch, left);
  }
}
