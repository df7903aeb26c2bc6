/** A query and small documents in an address's fragment, which browsers never send to a server. */
import type { TabContent } from './editor-tabs.js';
import { tabsNeededBy } from './project.js';
import type { Workbench } from './workbench.js';

type SharedTab = Pick<TabContent, 'name' | 'language' | 'text' | 'bindings' | 'target'>;

export interface Shared extends Omit<SharedTab, 'name'> {
  readonly name?: string;
  /** The other tabs that it needs: its modules, its input, its schema. */
  readonly tabs?: readonly SharedTab[];
  readonly database?: string;
  readonly documents: readonly { readonly path: string; readonly xml: string }[];
}

/** The digit is the format's version. */
const MARKER = '#xylite1=';
/** Longer addresses get cut by mail programs and chats. */
const MAX_LINK_LENGTH = 32_000;
/** A few kilobytes can unpack to gigabytes. */
const MAX_UNPACKED = 2_000_000;
const MAX_DATABASE_SIZE = 1_000_000;
const LANGUAGES = ['xquery', 'commands', 'xml', 'xslt', 'sql', 'text'];

export function hasShareLink(): boolean {
  return location.hash.startsWith(MARKER);
}

export function forgetShareLink(): void {
  history.replaceState(history.state, '', location.pathname + location.search);
}

/** A link to the editor's text, with the open database if that is wanted and fits. */
export async function createShareLink(
  workbench: Workbench,
  withDocuments: boolean,
): Promise<{ link: string; documents: number }> {
  const { tabs, database } = workbench;
  const documents = withDocuments ? await smallDocuments(workbench) : [];
  const shared: Shared = {
    ...sharedPartOf(tabs.active),
    tabs: tabsNeededBy(tabs.active, tabs).map(sharedPartOf),
    database,
    documents,
  };
  const json = new Blob([JSON.stringify(shared)]);
  const link = location.href.split('#')[0] + MARKER + (await pack(json));
  const fits = link.length <= MAX_LINK_LENGTH && json.size <= MAX_UNPACKED;
  if (fits) return { link, documents: documents.length };
  if (documents.length > 0) return createShareLink(workbench, false);
  throw new Error('The text in the editor is too long for a link. Save it as a file instead.');
}

export function sharedPartOf({
  name,
  language,
  text,
  bindings = [],
  target,
}: SharedTab): SharedTab {
  return { name, language, text, bindings, target };
}

export async function readShareLink(): Promise<Shared> {
  try {
    return checked(JSON.parse(await unpack(location.hash.slice(MARKER.length))));
  } catch (cause) {
    throw new Error('This link is damaged or cut short. Ask for it again.', { cause });
  }
}

async function smallDocuments({ store, database }: Workbench): Promise<Shared['documents']> {
  const info = (await store.databases()).find(({ name }) => name === database);
  if (!info || info.size > MAX_DATABASE_SIZE) return [];
  const handle = store.db(info.name);
  const read = async (path: string): Promise<Shared['documents']> => {
    const xml = await handle.get(path);
    return typeof xml === 'string' ? [{ path, xml }] : [];
  };
  return (await Promise.all((await handle.list()).map(read))).flat();
}

async function pack(json: Blob): Promise<string> {
  const packed = json.stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

async function unpack(encoded: string): Promise<string> {
  const binary = atob(encoded.replaceAll('-', '+').replaceAll('_', '/'));
  const reader = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))])
    .stream()
    .pipeThrough(new DecompressionStream('deflate'))
    .pipeThrough(new TextDecoderStream())
    .getReader();
  let text = '';
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    text += part.value;
    if (text.length > MAX_UNPACKED) throw new Error('The content is too large.');
  }
  return text;
}

function checked(shared: Shared): Shared {
  const { database = '', documents, tabs = [] } = shared;
  const all = [{ name: '', ...shared }, ...tabs];
  const strings = [
    database,
    ...all.flatMap(({ name, text, target = '' }) => [name, text, target]),
    ...all.flatMap(({ bindings = [] }) =>
      bindings.flatMap(({ name, type, value }) => [name, type, value]),
    ),
    ...documents.flatMap(({ path, xml }) => [path, xml]),
  ];
  const isValid =
    all.every(({ language }) => LANGUAGES.includes(language)) &&
    strings.every((value) => typeof value === 'string');
  if (!isValid) throw new Error('The content is not a shared query.');
  return shared;
}
