/** The two ways to read documents by their ids. Each gives the winning revision with its conflicts. */
import type { Answer } from './answer.js';
import type { CouchDocument } from './couchdb-documents.js';

type Post = (path: string, content: object) => Promise<Answer>;
type Found = (CouchDocument | undefined)[];
type Reader = (ids: string[], post: Post) => Promise<Found | Answer>;

interface Row {
  readonly key: string;
  readonly error?: string;
  readonly value?: { readonly deleted?: boolean };
  readonly doc?: CouchDocument | null;
}

interface Leaves {
  readonly id: string;
  readonly docs: { readonly ok?: CouchDocument; readonly error?: { readonly error: string } }[];
}

const EXPECTED = 'a list of CouchDB documents';
/** From so many on, `_bulk_get` is several times as quick. */
const MANY = 20;
/** How a server says that it lacks the endpoint, or the database. */
const ABSENT = [400, 404, 405, 501];

const fromAllDocs: Reader = async (keys, post) => {
  const answer = await post('_all_docs?include_docs=true&attachments=true&conflicts=true', {
    keys,
  });
  if (ABSENT.includes(answer.status)) return answer;
  // A row that tells nothing must not pass for a deletion.
  const tells = ({ doc, value, error }: Row): boolean =>
    Boolean(doc ?? value?.deleted ?? error === 'not_found');
  const { rows } = answer.json<{ rows: Row[] }>(
    EXPECTED,
    (list) => list.rows.length === keys.length && list.rows.every(tells),
  );
  const documents = new Map(rows.map(({ key, doc }) => [doc?._id ?? key, doc ?? undefined]));
  return keys.map((key) => documents.get(key));
};

/** By CouchDB's own rule: of those not deleted, the longest history, and then the greatest hash. */
function winnerOf({ docs }: Leaves): CouchDocument | undefined {
  const rank = ({ _rev = '' }: CouchDocument): string =>
    _rev.replace(/^\d+/, (n) => n.padStart(12, '0'));
  const [winner, ...others] = docs
    .flatMap(({ ok }) => (ok && !ok._deleted ? [ok] : []))
    .sort((left, right) => (rank(left) < rank(right) ? 1 : -1));
  return winner && { ...winner, _conflicts: others.flatMap(({ _rev }) => _rev ?? []) };
}

const fromBulkGet: Reader = async (ids, post) => {
  const answer = await post('_bulk_get?attachments=true', { docs: ids.map((id) => ({ id })) });
  if (ABSENT.includes(answer.status)) return answer;
  const tells = ({ docs }: Leaves): boolean =>
    docs.length > 0 && docs.every(({ ok, error }) => ok ?? error?.error === 'not_found');
  const { results } = answer.json<{ results: Leaves[] }>(
    EXPECTED,
    (list) => list.results.length === ids.length && list.results.every(tells),
  );
  const documents = new Map(results.map((leaves) => [leaves.id, winnerOf(leaves)]));
  return ids.map((id) => documents.get(id));
};

export async function fetchDocuments(ids: string[], post: Post): Promise<Found> {
  const refusals: Answer[] = [];
  for (const read of ids.length < MANY ? [fromAllDocs, fromBulkGet] : [fromBulkGet, fromAllDocs]) {
    const outcome = await read(ids, post);
    if (Array.isArray(outcome)) return outcome;
    refusals.push(outcome);
  }
  const unexplained = refusals.find(({ status }) => status !== 404);
  if (unexplained) throw unexplained.failure();
  return ids.map(() => undefined);
}
