import 'xylite/elements/query';
import { add, check, chosen, opening, rendering } from './checker.js';

const samples = import.meta.glob('./sample/*', { query: '?raw', import: 'default', eager: true });
const byId = (id) => document.getElementById(id);
const preview = document.querySelector('xylite-query');
preview.store = opening;

function createItem({ level, line, message }) {
  const item = Object.assign(document.createElement('li'), { className: level });
  const label = document.createElement('b');
  label.textContent = `${level === 'warning' ? 'Warning' : 'Error'}${line ? `, line ${line}` : ''}`;
  item.append(label, ` ${message}`);
  return item;
}

async function show(files) {
  const problems = await add(files)
    .then(check)
    .catch(({ message }) => [{ level: 'fatal', message }]);
  const nameOf = (address = '') => address.slice('checker/'.length);
  const isValid = problems.every(({ level }) => level === 'warning');
  const { document, schema, rules, stylesheet } = chosen;
  byId('files').textContent = `Using ${[schema, rules, stylesheet].map(nameOf).join(', ')}`;
  byId('verdict').textContent = `${nameOf(document)} is ${isValid ? 'valid' : 'not valid'}`;
  byId('problems').replaceChildren(...problems.map(createItem));
  preview.hidden = problems.some(({ level }) => level === 'fatal');
  Object.assign(preview, rendering());
}

let showing = Promise.resolve();

/** One after the other, so that a slow check cannot overwrite a later one. */
function enqueue(list) {
  const files = [...list];
  if (files.length > 0) showing = showing.then(() => show(files));
}

addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  event.preventDefault();
  enqueue(event.dataTransfer.files);
});
byId('drop').addEventListener('change', ({ target }) => {
  enqueue(target.files);
  // Choosing the same file again, after mending it, is then a change too.
  target.value = '';
});

enqueue(Object.entries(samples).map(([path, text]) => new File([text], path.split('/').at(-1))));
