/**
 * A write may be stored although its answer never comes. So what is about to be sent is noted
 * first, and whatever no answer has confirmed is looked for on the remote afterwards. Otherwise a
 * device would merge its own edit with itself.
 */
import type { NoteWrite } from '../../client/api.js';
import { concatBytes, hashOf } from '../common/bytes.js';
import type { RemoteFile } from '../common/remote.js';
import { isSameFile, mergeFiles } from '../merge/files.js';
import type { Round } from './context.js';
import { entryFor } from './reconcile.js';
import type { Entry } from './state.js';

/** A path, and its entry if the write is stored. */
export type Sent = readonly [path: string, entry: Entry];

type Stored = readonly [path: string, entry: Entry, baseLength: number];

const NOTE = 'sending';

export function sendingNote({ state }: Round, sent: readonly Sent[]): NoteWrite {
  if (sent.length === 0) return state.noteWrite(NOTE, null);
  const data = sent.map(([path, { base, ...entry }]): Stored => [path, entry, base?.length ?? -1]);
  return state.noteWrite(NOTE, data, concatBytes(...sent.flatMap(([, { base }]) => base ?? [])));
}

async function readSent({ state }: Round): Promise<Sent[]> {
  const note = await state.note(NOTE);
  let end = 0;
  return ((note?.data ?? []) as Stored[]).map(([path, entry, length]) => {
    const base = length < 0 ? undefined : note?.bytes?.subarray(end, (end += length));
    return [path, { ...entry, base }];
  });
}

/** A server that parses XML may spell it differently. */
function isWhatWasSent({ hash, format, base }: Entry, file: RemoteFile): boolean {
  return base ? isSameFile(format, base, file.bytes) : hash === hashOf(file.bytes);
}

/** Whether the file has every change that was sent, as when another device has built on it. */
function buildsOn({ format, base }: Entry, earlier: Entry | undefined, file: RemoteFile): boolean {
  if (!base || !earlier?.base || earlier.format !== format) return false;
  const merged = mergeFiles(format, earlier.base, base, file.bytes);
  return merged !== undefined && isSameFile(format, merged, file.bytes);
}

/** Records the unconfirmed writes that did arrive. Gives the paths of those that are still current. */
export async function settleSending(round: Round): Promise<Set<string>> {
  const { state, setup, tally } = round;
  const sent = await readSent(round);
  const settled = new Set<string>();
  if (sent.length === 0) return settled;
  const paths = sent.map(([path]) => path);
  const [files, entries] = [
    await setup.remote.read(paths, setup.signal),
    await state.entries(paths),
  ];
  const notes = [sendingNote(round, [])];
  const overtaken: string[] = [];
  sent.forEach(([path, entry], index) => {
    const file = files[index];
    if (file && isWhatWasSent(entry, file)) {
      notes.push(
        state.entryWrite(path, { ...entryFor(round, file, entry.format), local: entry.local }),
      );
      settled.add(path);
    } else if (file && buildsOn(entry, entries.get(path), file)) {
      notes.push(state.entryWrite(path, entry));
      overtaken.push(path);
    }
  });
  await state.commit([], notes, { unread: [...state.head.unread, ...overtaken] });
  for (const path of settled) tally.paths.pushed.add(path);
  return settled;
}
