import { openNotebook } from './notebook.js';
import { workOffline } from './offline.js';
import { offerSharing } from './sharing.js';

const byId = (id) => document.getElementById(id);
const showProblem = (error) => (byId('problem').textContent = error.message);
addEventListener('unhandledrejection', ({ reason }) => showProblem(reason));

const notebook = await openNotebook().catch((error) => {
  showProblem(error);
  throw error;
});

/** Fields with edits on their way. An older answer must not undo what was typed since. */
const unsavedEdits = new WeakMap();

async function save(id, field) {
  const edit = notebook.edit(id, field.name, field.value);
  unsavedEdits.set(field, edit);
  await edit;
  if (unsavedEdits.get(field) === edit) unsavedEdits.delete(field);
}

function createCard(id) {
  const card = byId('note').content.firstElementChild.cloneNode(true);
  card.id = id;
  card.addEventListener('input', ({ target }) => save(id, target));
  card.querySelector('[name=delete]').addEventListener('click', () => {
    if (confirm('Delete this note?')) return notebook.remove(id);
  });
  return card;
}

function showNotes(notes) {
  const list = byId('notes');
  const ids = new Set(notes.map(({ id }) => id));
  for (const card of [...list.children]) if (!ids.has(card.id)) card.remove();

  notes.forEach((note, index) => {
    const card = byId(note.id) ?? list.insertBefore(createCard(note.id), list.children[index]);
    for (const field of card.querySelectorAll('input, textarea')) {
      if (!unsavedEdits.has(field)) field.value = note[field.name];
    }
  });
}

function createLink({ path, snippet, matches }) {
  const link = Object.assign(document.createElement('a'), { href: `#${path}` });
  let position = 0;
  for (const { start, end } of matches) {
    const mark = document.createElement('mark');
    mark.textContent = snippet.slice(start, end);
    link.append(snippet.slice(position, start), mark);
    position = end;
  }
  link.append(snippet.slice(position));
  return link;
}

let searching;

async function showHits() {
  searching?.abort();
  searching = new AbortController();
  const text = byId('search').value;
  try {
    const hits = text ? await notebook.search(text, searching.signal) : [];
    byId('hits').replaceChildren(...hits.map(createLink));
  } catch (error) {
    if (error.code !== 'xylite:cancelled') throw error;
  }
}

async function download() {
  const href = URL.createObjectURL(await notebook.export());
  Object.assign(document.createElement('a'), { href, download: 'notes.zip' }).click();
  URL.revokeObjectURL(href);
}

notebook.watch((notes) => {
  showNotes(notes);
  return showHits();
}, showProblem);
byId('add').addEventListener('click', () => notebook.add());
byId('export').addEventListener('click', download);
byId('search').addEventListener('input', showHits);
offerSharing(notebook, byId('sharing'), document.querySelector('xylite-sync-status'));
document.body.dataset.state = 'open';

if (await workOffline()) document.body.dataset.state = 'offline-ready';
