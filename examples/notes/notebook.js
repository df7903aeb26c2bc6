/** All that the app knows of its database. Each note is a document, whose path is its id. */
import { open, xq } from 'xylite';
import { couchdb, sync, webdav } from 'xylite/sync';

const ALL_NOTES = `
  for $note in /note
  order by xs:dateTime($note/@created) descending
  return map { 'id': db:path($note), 'title': string($note/title), 'body': string($note/body) }`;

export async function openNotebook() {
  const store = await open({ name: 'notes-example' });
  const db = store.db('notes');
  await db.create();

  return {
    /** Reports the notes now, and after each change in any tab. */
    watch: (listener, onError) => db.live(ALL_NOTES, listener, { onError }),

    async add() {
      const now = new Date();
      const id = `${now.getTime()}-${Math.random().toString(36).slice(2)}.xml`;
      await db.put(id, `<note created="${now.toISOString()}">\n<title/>\n<body/>\n</note>`);
      // Browsers grant this more readily once there is something to keep.
      void store.persist();
    },

    /** What the user typed is bound as a value, so it needs no escaping. */
    edit: (id, field, text) =>
      db.query(xq`
        for $field in db:get('notes', ${id})/note/*[name() = ${field}]
        return replace value of node $field with ${text}`),

    remove: (id) => db.delete(id),
    search: (text, signal) => db.search(text, { prefix: true, signal }),
    export: () => db.export(),

    /** Keeps the notes in step with a server, until the link that it gives is stopped. */
    share({ kind, address, username, password }) {
      const connect = kind === 'couchdb' ? couchdb : webdav;
      return sync(db, connect(address, { username, password }), { live: true, interval: 2000 });
    },
  };
}
