/** CouchDB: `_changes` to list, `_bulk_get` to read and `_bulk_docs` to write. */
import { conflictPath, isOwnFile } from '../common/paths.js';
import type { Remote, WriteOutcome } from '../common/remote.js';
import { inBatches, pause } from '../common/waiting.js';
import type { Answer } from './answer.js';
import { documentOf, fileOf, idOf, pathOf, type CouchDocument } from './couchdb-documents.js';
import { fetchDocuments } from './couchdb-reading.js';
import { connect, type HttpCredentials, type HttpOptions } from './http.js';

interface Feed {
  readonly results: { id: string; deleted?: boolean; changes: { rev: string }[] }[];
  readonly last_seq: string | number;
  readonly pending?: number;
}

interface Stored {
  readonly id: string;
  readonly rev?: string;
  readonly error?: string;
  readonly reason?: string;
}

const BATCH_SIZE = 1000;
const FEED_PAGE = 10_000;
/** Milliseconds, and less than proxies allow a silent request. */
const LONG_POLL = 25_000;
/** In case a server answers a long poll at once. */
const POLL_PAUSE = 1000;

function feedOf(answer: Answer): Feed {
  const isFeed = ({ results, last_seq }: Feed): boolean =>
    last_seq !== undefined && results.every(({ id, changes }) => id && changes[0].rev);
  return answer.json("CouchDB's changes feed", isFeed);
}

function outcomeOf({ rev, error, reason }: Stored): WriteOutcome {
  if (error === 'conflict') return { status: 'stale' };
  if (error) return { status: 'refused', reason: `CouchDB answered ${error}: ${reason}` };
  return { status: 'stored', version: rev };
}

/** A database of CouchDB. It is made if it does not exist and the login may. */
export function couchdb(
  address: string | URL,
  options: HttpCredentials & HttpOptions<HttpCredentials> = {},
): Remote {
  const { root, http } = connect(address, options);

  function send(path: string, signal: AbortSignal, content?: object): Promise<Answer> {
    const [method, body] = content ? ['POST', JSON.stringify(content)] : ['GET'];
    const headers = {
      Accept: 'application/json',
      ...(body && { 'Content-Type': 'application/json' }),
    };
    return http.send({ method, url: root + path, headers, body }, signal);
  }

  const readDocuments = (ids: string[], signal: AbortSignal): ReturnType<typeof fetchDocuments> =>
    fetchDocuments(ids, (path, content) => send(path, signal, content));

  async function store(docs: CouchDocument[], signal: AbortSignal): Promise<WriteOutcome[]> {
    let answer = await send('_bulk_docs', signal, { docs });
    if (answer.status === 404) {
      const created = await http.send({ method: 'PUT', url: root.slice(0, -1) }, signal);
      if (!created.ok && created.status !== 412) throw created.failure();
      answer = await send('_bulk_docs', signal, { docs });
    }
    if (answer.status === 413) {
      if (docs.length === 1) return [{ status: 'refused', reason: answer.summary }];
      const half = docs.length >> 1;
      return [
        ...(await store(docs.slice(0, half), signal)),
        ...(await store(docs.slice(half), signal)),
      ];
    }
    const results = answer.json<Stored[]>("CouchDB's answer to a write", Array.isArray);
    const byId = new Map(results.map((result) => [result.id, result]));
    return docs.map(({ _id }) => outcomeOf(byId.get(_id) ?? { id: _id }));
  }

  /** Replication can leave a document several revisions, and hides all but one. Each becomes a copy. */
  async function uncoverRevisions(ids: string[], signal: AbortSignal): Promise<boolean> {
    let hasCopied = false;
    for (const batch of inBatches(ids, BATCH_SIZE)) {
      for (const document of await readDocuments(batch, signal)) {
        if (!document?.xylite || isOwnFile(document._id)) continue;
        const { _id, _conflicts = [] } = document;
        for (const _rev of _conflicts) {
          const answer = await send(
            `${encodeURIComponent(_id)}?rev=${_rev}&attachments=true`,
            signal,
          );
          const file = fileOf(
            answer.json<CouchDocument>('a document', (each) => each._rev === _rev),
          );
          if (!file) continue;
          const path = conflictPath(pathOf(_id), _rev.slice(-8));
          const [copied] = await store([documentOf({ ...file, path, ifVersion: null })], signal);
          if (copied.status === 'refused') continue;
          await store([{ _id, _rev, _deleted: true }], signal);
          hasCopied ||= copied.status === 'stored';
        }
      }
    }
    return hasCopied;
  }

  const remote: Remote = {
    address: root,
    batchSize: BATCH_SIZE,
    keepsOptions: true,
    async list(request, signal) {
      const versions = new Map<string, string | null>();
      const complete = request.since === undefined;
      for (let cursor = request.since ?? '0'; ;) {
        const query = `style=all_docs&limit=${FEED_PAGE}&seq_interval=${FEED_PAGE}`;
        const answer = await send(`_changes?${query}&since=${encodeURIComponent(cursor)}`, signal);
        if (answer.status === 404) return { versions: new Map(), complete: true };
        if (answer.status === 400 && !complete) {
          return remote.list({ ...request, since: undefined }, signal);
        }
        const { results, last_seq, pending = results.length } = feedOf(answer);
        const rows = results.filter(
          ({ id }) => id[0] !== '_' && pathOf(id).startsWith(request.prefix),
        );
        for (const { id, deleted, changes } of rows) {
          // Which of several revisions has won shows only when the document is read.
          versions.set(pathOf(id), deleted ? null : changes.length > 1 ? '' : changes[0].rev);
        }
        const branched = rows.filter(({ changes }) => changes.length > 1).map(({ id }) => id);
        const hasCopied = !request.readOnly && (await uncoverRevisions(branched, signal));
        const isAtEnd = (pending === 0 && !hasCopied) || String(last_seq) === cursor;
        cursor = String(last_seq);
        if (isAtEnd) return { versions, complete, cursor };
      }
    },
    read: async (paths, signal) => (await readDocuments(paths.map(idOf), signal)).map(fileOf),
    write: (writes, signal) => store(writes.map(documentOf), signal),
    async wait(cursor, signal) {
      const query = `feed=longpoll&limit=1&timeout=${LONG_POLL}&since=${encodeURIComponent(cursor)}`;
      const request = { method: 'GET', url: `${root}_changes?${query}`, patience: LONG_POLL };
      while (feedOf(await http.send(request, signal)).results.length === 0) {
        await pause(POLL_PAUSE, signal);
      }
    },
  };
  return remote;
}
