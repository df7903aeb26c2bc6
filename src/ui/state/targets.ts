/** What a tab can work with: a stylesheet's input, a document's schema, or an SQLite file. */
import type { EditorLanguage } from '../editor/languages.js';
import type { Tab } from './editor-tabs.js';
import type { Workbench } from './workbench.js';

interface TargetKind {
  readonly label: string;
  /** What it means to have none. */
  readonly none: string;
  readonly fitsAddress: RegExp;
  fitsTab(tab: Tab): boolean;
}

const SCHEMA_FILE = /\.(xsd|dtd|rng|rnc|sch)$/i;
const SCHEMA_ROOT = /<(\w+:)?(schema|grammar)\s|<!ELEMENT\s/;
const MAX_STORED = 2000;

const isSchema = ({ name, text }: Tab): boolean =>
  SCHEMA_FILE.test(name) || SCHEMA_ROOT.test(text.slice(0, 2000));

export const TARGETS: Partial<Record<EditorLanguage, TargetKind>> = {
  xslt: {
    label: 'Input',
    none: 'No document',
    fitsAddress: /^/,
    fitsTab: ({ language }) => language === 'xml',
  },
  xml: {
    label: 'Schema',
    none: 'Its own schema',
    fitsAddress: SCHEMA_FILE,
    fitsTab: (tab) => (tab.language === 'xml' || tab.language === 'text') && isSchema(tab),
  },
  sql: {
    label: 'SQLite file',
    none: 'In memory',
    fitsAddress: /\.(sqlite3?|db3?)$/i,
    fitsTab: () => false,
  },
};

export async function storedAddresses({ store, database }: Workbench): Promise<string[]> {
  if (database === undefined) return [];
  const { resources } = await store.db(database).resources({ limit: MAX_STORED });
  return resources.map(({ path }) => `${database}/${path}`);
}

/** For the active tab: the other tabs that suit it, and then the stored resources. */
export function targetsFor({ tabs, database }: Workbench, stored: readonly string[]): string[] {
  const { all, active } = tabs;
  const kind = TARGETS[active.language];
  if (!kind) return [];
  const names = all.filter((tab) => tab !== active && kind.fitsTab(tab)).map(({ name }) => name);
  // SQLite makes the file at the first write.
  const fresh = active.language === 'sql' && database ? [`${database}/data.sqlite`] : [];
  return [...names, ...stored.filter((address) => kind.fitsAddress.test(address)), ...fresh];
}

/** A new stylesheet starts on the first document that there is. */
export async function chooseFirstInput(workbench: Workbench, tab: Tab): Promise<void> {
  const stored = await storedAddresses(workbench);
  if (workbench.tabs.active !== tab || tab.language !== 'xslt' || tab.target) return;
  const documents = stored.filter((address) => !/\.xslt?$/i.test(address));
  workbench.tabs.update({ target: targetsFor(workbench, documents).at(0) }, tab);
  workbench.runIfRealtime();
}
