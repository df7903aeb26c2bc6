/** What users do with the editor's tabs. */
import type { EditorLanguage } from '../editor/languages.js';
import { chooseFiles, type NamedFile } from '../files/choosing.js';
import { download } from '../files/download.js';
import { baseName } from '../files/paths.js';
import { importInto } from './database-actions.js';
import { MAX_EDITED_LENGTH } from './document-editing.js';
import type { Tab } from './editor-tabs.js';
import { chooseFirstInput } from './targets.js';
import type { Workbench } from './workbench.js';

const EXTENSIONS: Record<EditorLanguage, string> = {
  xquery: 'xq',
  search: 'txt',
  commands: 'bxs',
  xml: 'xml',
  xslt: 'xsl',
  sql: 'sql',
  text: 'txt',
};

const NEW_STYLESHEET = `<xsl:stylesheet version="3.0"
    xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:mode on-no-match="shallow-copy"/>

</xsl:stylesheet>
`;

const DECLARED_ENCODING = /^(<\?xml\s[^>]*?encoding\s*=\s*["'])[^"']*/;

function isScript({ path }: NamedFile): boolean {
  return /\.(xq[lmy]?|xquery|xpath|bxs|xslt?|sql)$/i.test(path);
}

export async function openFiles(workbench: Workbench, files?: NamedFile[]): Promise<void> {
  for (const named of files ?? (await chooseFiles({ multiple: true }))) {
    const { path, file } = named;
    if (file.size > MAX_EDITED_LENGTH) {
      throw new Error(`${path} is too large for the editor. Load it as a database instead.`);
    }
    const text = await decode(named);
    const language = languageOf(named, text);
    workbench.tabs.open({ name: baseName(path), language, text });
    if (language === 'xslt') await chooseFirstInput(workbench, workbench.tabs.active);
  }
}

/** Dropped scripts open in the editor, and anything else becomes a database. */
export async function openDropped(workbench: Workbench, files: NamedFile[]): Promise<void> {
  if (files.every(isScript)) await openFiles(workbench, files);
  else if (workbench.readOnly) workbench.say('This playground is read-only.');
  else importInto(workbench, undefined, files);
}

function languageOf(named: NamedFile, text: string): EditorLanguage {
  if (/\.xslt?$/i.test(named.path)) return 'xslt';
  if (/\.sql$/i.test(named.path)) return 'sql';
  if (/\.(dtd|rnc|csv|json|css)$/i.test(named.path)) return 'text';
  if (/\.bxs$/i.test(named.path)) return 'commands';
  return !isScript(named) && /^\s*</.test(text) ? 'xml' : 'xquery';
}

async function decode({ path, file }: NamedFile): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const marks: Record<string, string> = { '255,254': 'utf-16le', '254,255': 'utf-16be' };
  try {
    return new TextDecoder(marks[bytes.subarray(0, 2).join()], { fatal: true }).decode(bytes);
  } catch (cause) {
    const advice = 'Save it as UTF-8, or load it as a database.';
    throw new Error(`${path} is not UTF-8 or UTF-16 text. ${advice}`, { cause });
  }
}

export function saveTab({ tabs }: Workbench): void {
  const { name, language, text } = tabs.active;
  // The file is UTF-8, whatever the text was read from.
  const isMarkup = language === 'xml' || language === 'xslt';
  const content = isMarkup ? text.replace(DECLARED_ENCODING, '$1UTF-8') : text;
  download(content, /\.\w+$/.test(name) ? name : `${name}.${EXTENSIONS[language]}`);
  // A document that is being edited is safe only once it is stored.
  if (!tabs.active.resource) tabs.update({ edited: false });
}

export async function renameTab({ tabs, dialogs }: Workbench, tab: Tab): Promise<void> {
  const field = { label: 'Name', value: tab.name };
  const name = await dialogs.ask({ title: 'Rename tab', action: 'Rename', field });
  if (!name) return;
  for (const other of tabs.all) if (other.target === tab.name) tabs.update({ target: name }, other);
  tabs.update({ name }, tab);
}

export async function setLanguage(workbench: Workbench, language: EditorLanguage): Promise<void> {
  const { tabs } = workbench;
  const tab = tabs.active;
  const startsStylesheet = language === 'xslt' && tab.text.trim() === '';
  tabs.update({ language, target: undefined, text: startsStylesheet ? NEW_STYLESHEET : tab.text });
  if (language === 'xslt') await chooseFirstInput(workbench, tab);
}

export async function closeTab({ tabs, dialogs }: Workbench, tab: Tab): Promise<void> {
  const losesText = tab.edited && tab.text.trim() !== '';
  const message = `What you typed in ${tab.name} has not been saved.`;
  if (!losesText || (await dialogs.confirm('Close tab?', message, 'Discard'))) tabs.close(tab);
}
