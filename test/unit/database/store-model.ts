/** A store as plain trees, and random changes that say what they do to it. */
import type { Seeded } from '../../support/seeded.js';
import type { Tab } from './tab.js';

interface Element {
  name: string;
  children: (Element | string)[];
}

type Resource = { path: string; root: Element } | { path: string; text: string };

export interface Model {
  databases: Record<string, Resource[]>;
  backups: Record<string, Resource[]>;
}

export interface Action {
  readonly label: string;
  perform(tab: Tab, transaction?: number): Promise<unknown>;
}

const DATABASES = ['a', 'b', 'c'];
const PATHS = ['1.xml', '2.xml', '3.xml', 'd/1.xml', 'd/2.xml', 'e/1.xml'];

function xmlOf({ name, children }: Element): string {
  const content = children
    .map((child) => (typeof child === 'string' ? child : xmlOf(child)))
    .join('');
  return content === '' ? `<${name}/>` : `<${name}>${content}</${name}>`;
}

function elementsOf(root: Element): Element[] {
  return [
    root,
    ...root.children.flatMap((child) => (typeof child === 'string' ? [] : elementsOf(child))),
  ];
}

/** Gives what `describeModel` gives, if the store agrees with the model. */
export const DESCRIBE_STORE = `
  for $db in db:list()
  return ($db, for $path in db:list($db) return ($path,
    if (db:is-raw($db, $path)) then convert:binary-to-string(db:retrieve($db, $path))
    else db:open($db, $path)))`;

export function describeModel({ databases }: Model): string {
  const lines = Object.keys(databases)
    .sort()
    .flatMap((name) => {
      const documents = databases[name].flatMap((each) =>
        'root' in each ? [each.path, xmlOf(each.root)] : [],
      );
      const binaries = databases[name].filter((each) => 'text' in each);
      binaries.sort((left, right) => (left.path < right.path ? -1 : 1));
      return [name, ...documents, ...binaries.flatMap(({ path, text }) => [path, text])];
    });
  return lines.join('\n');
}

/** Changes the model, and gives the action that should change a store in the same way. */
export function randomAction(random: Seeded, model: Model): Action {
  for (;;) {
    const name = random.pick(DATABASES);
    const change = random.pick([
      put,
      put,
      put,
      editNodes,
      editNodes,
      editNodes,
      remove,
      rename,
      whole,
    ]);
    const action = change(random, model, name);
    if (action) return action;
  }
}

function query(text: string): Action {
  return { label: text, perform: (tab, transaction) => tab.query(text, transaction) };
}

function randomTree(random: Seeded, depth = 2): Element {
  const child = () =>
    depth === 0 || random.chance(0.3) ? `t${random.below(99)}é` : randomTree(random, depth - 1);
  return { name: `e${random.below(5)}`, children: random.some(0, 3, child) };
}

function put(random: Seeded, { databases }: Model, name: string): Action {
  const path = random.pick(PATHS);
  const root = randomTree(random);
  if (random.chance(0.2)) root.children.push({ name: 'large', children: ['x'.repeat(70_000)] });
  const resource = random.chance(0.2) ? { path, text: `bytes${random.below(99)}` } : { path, root };
  const resources = (databases[name] ??= []);
  const index = resources.findIndex((each) => each.path === path);
  // A document that replaces a document keeps its place.
  if (index >= 0 && 'root' in resources[index] && 'root' in resource) resources[index] = resource;
  else databases[name] = [...resources.filter((each) => each.path !== path), resource];
  const content = 'root' in resource ? xmlOf(root) : new TextEncoder().encode(resource.text);
  return {
    label: `put ${name}/${path} ${content.slice(0, 60).toString()}`,
    perform: (tab, transaction) => tab.put(name, path, content, transaction),
  };
}

/** One query that edits a document in each of several databases. */
function editNodes(random: Seeded, { databases }: Model): Action | undefined {
  const updates = Object.entries(databases).flatMap(([name, resources]) => {
    const documents = resources.filter((each) => 'root' in each);
    if (documents.length === 0 || random.chance(0.3)) return [];
    const { path, root } = random.pick(documents);
    const elements = elementsOf(root);
    const index = random.below(elements.length);
    const target = `(db:open('${name}', '${path}')//*)[${index + 1}]`;
    return editElement(random, elements, index).replace('TARGET', target);
  });
  return updates.length > 0 ? query(updates.join(', ')) : undefined;
}

function editElement(random: Seeded, elements: Element[], index: number): string {
  const element = elements[index];
  const parent = elements.find(({ children }) => children.includes(element));
  const tree = randomTree(random, 1);
  switch (random.below(parent ? 6 : 4)) {
    case 0:
      element.children.unshift(tree);
      return `insert node ${xmlOf(tree)} as first into TARGET`;
    case 1:
      element.children.push(tree);
      return `insert node ${xmlOf(tree)} as last into TARGET`;
    case 2:
      element.name = tree.name;
      return `rename node TARGET as '${tree.name}'`;
    case 3:
      element.children = [tree.name];
      return `replace value of node TARGET with '${tree.name}'`;
    case 4:
      parent!.children = parent!.children.filter((child) => child !== element);
      return 'delete node TARGET';
    default:
      Object.assign(element, tree);
      return `replace node TARGET with ${xmlOf(tree)}`;
  }
}

function remove(random: Seeded, { databases }: Model, name: string): Action | undefined {
  if (!databases[name]) return undefined;
  const path = random.pick([...PATHS, 'd']);
  databases[name] = databases[name].filter((each) => !`${each.path}/`.startsWith(`${path}/`));
  return query(`db:delete('${name}', '${path}')`);
}

function rename(random: Seeded, { databases }: Model, name: string): Action | undefined {
  const [from, to] = [random.pick(PATHS), random.pick(PATHS)];
  const resource = databases[name]?.find(({ path }) => path === from);
  if (!resource || databases[name].some(({ path }) => path === to)) return undefined;
  resource.path = to;
  return query(`db:rename('${name}', '${from}', '${to}')`);
}

function whole(random: Seeded, { databases, backups }: Model, name: string): Action | undefined {
  const other = random.pick(DATABASES);
  const kind = random.pick(['drop', 'copy', 'alter', 'optimize', 'create-backup', 'restore']);
  const needsOther = kind === 'copy' || kind === 'alter';
  if (!(kind === 'restore' ? backups : databases)[name] || (needsOther && other === name))
    return undefined;
  if (needsOther) databases[other] = structuredClone(databases[name]);
  if (kind === 'drop' || kind === 'alter') delete databases[name];
  if (kind === 'create-backup') backups[name] = structuredClone(databases[name]);
  if (kind === 'restore') databases[name] = structuredClone(backups[name]);
  return query(`db:${kind}('${name}'${needsOther ? `, '${other}'` : ''})`);
}
