/** Finds out, on a file of its own, whether a server keeps a stale write from replacing an edit. */
import { XyliteError } from '../../errors/xylite-error.js';
import { decode, encode } from '../common/bytes.js';
import { ownFile } from '../common/paths.js';
import type { Remote, RemoteFile } from '../common/remote.js';
import { cannotWrite } from './ledger.js';
import type { Head } from './state.js';

export function unsafeRemote(remote: Remote, fault: string): XyliteError {
  return new XyliteError(
    'sync:preconditions',
    `${remote.address} does not honour preconditions: it ${fault}. ` +
      "Devices would overwrite each other's edits there.",
  );
}

export async function probe(
  remote: Remote,
  device: string,
  signal: AbortSignal,
): Promise<Head['probed']> {
  const path = ownFile(`probe-${device}`);
  const read = async (): Promise<RemoteFile | undefined> => (await remote.read([path], signal))[0];
  // One that was cut short may have left the file.
  let file = await read();
  let count = Number(file && decode(file.bytes)) || 0;

  /** Judged by the file, since an answer can be lost. All texts are equally long, as edits may be. */
  async function isAccepted(ifVersion: string | null, mustPass = false): Promise<boolean> {
    const text = String(++count).padStart(9, '0');
    const [outcome] = await remote.write([{ path, bytes: encode(text), ifVersion }], signal);
    if (mustPass && outcome.status === 'refused') throw cannotWrite(remote, outcome.reason);
    file = await read();
    return file !== undefined && decode(file.bytes) === text;
  }

  async function findFault(first: string): Promise<string | undefined> {
    if (await isAccepted(null)) return 'replaced a file in spite of If-None-Match';
    if (!(await isAccepted(first, true))) return 'rejected a write whose If-Match was right';
    if (file?.version === first) return 'gave a changed file the same ETag';
    return (await isAccepted(first)) ? 'accepted a write whose If-Match was stale' : undefined;
  }

  if (!file) await isAccepted(null, true);
  if (!file) throw cannotWrite(remote, 'A file that was written could not be read back');
  const first = file.version;
  const fault = await findFault(first);
  if (!fault) {
    await remote.write([{ path, bytes: null, ifVersion: first }], signal);
    file = await read();
  }
  if (file) await remote.write([{ path, bytes: null, ifVersion: file.version }], signal);
  if (fault) throw unsafeRemote(remote, fault);
  return { checksDeletions: file !== undefined };
}
