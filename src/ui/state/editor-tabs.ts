import type { EditorLanguage } from '../editor/languages.js';
import type { Binding } from './bindings.js';
import { Model } from '../model/model.js';
import type { Shelf } from './shelf.js';

export interface TabContent {
  name: string;
  language: EditorLanguage;
  text: string;
  bindings?: readonly Binding[];
  /** A tab's name or a stored address: a stylesheet's input, a document's schema, an SQLite file. */
  target?: string;
  /** The stored document that the tab edits, with a fingerprint of it as it was read. */
  resource?: { readonly database: string; readonly path: string; readonly fingerprint: number };
  /** Whether closing the tab would lose typing. */
  edited?: boolean;
}

export interface Tab extends TabContent {
  readonly id: string;
  readonly opened: number;
}

/** The text that the editor's offsets count in. A file keeps its own line ends until it is edited. */
export function shownText({ text }: TabContent): string {
  return text.replace(/\r\n?/g, '\n');
}

/** The editor's tabs. Each is stored apart, so that two windows do not overwrite each other's. */
export class EditorTabs extends Model {
  all: Tab[];
  active: Tab;
  /** The tabs that were too large to keep for the next visit. */
  readonly unkept = new Set<Tab>();
  readonly #shelf: Shelf;

  constructor(shelf: Shelf) {
    super();
    this.#shelf = shelf;
    this.all = shelf
      .readAll<Tab>('tab:')
      .filter((tab) => typeof tab.text === 'string')
      .sort((left, right) => left.opened - right.opened);
    const activeId = shelf.read<string>('active-tab');
    this.active = this.all.find((tab) => tab.id === activeId) ?? this.all.at(0) ?? this.add();
  }

  /** Shows the content, in the tab that already has it or in an unused one if there is such. */
  open(content: TabContent): void {
    const same = this.all.find((tab) => tab.text === content.text && tab.name === content.name);
    const isUnused = this.active.text === '' && !this.active.resource;
    if (same && !content.resource) this.activate(same);
    else if (isUnused) this.update({ target: undefined, ...content });
    else this.add(content);
  }

  add(content: TabContent = { name: this.#freeName(), language: 'xquery', text: '' }): Tab {
    const opened = Math.max(Date.now(), (this.all.at(-1)?.opened ?? 0) + 1);
    const tab = { ...content, id: Math.random().toString(36).slice(2), opened };
    this.all = [...this.all, tab];
    this.#keep(tab);
    this.activate(tab);
    return tab;
  }

  activate(tab: Tab): void {
    this.active = tab;
    this.#shelf.write('active-tab', tab.id);
    this.changed();
  }

  update(change: Partial<TabContent>, tab = this.active): void {
    this.#keep(Object.assign(tab, change));
    this.changed();
  }

  close(tab: Tab): void {
    const index = this.all.indexOf(tab);
    this.all = this.all.filter((other) => other !== tab);
    this.unkept.delete(tab);
    this.#shelf.remove(`tab:${tab.id}`);
    if (this.all.length === 0) this.add();
    else this.activate(tab === this.active ? this.all[Math.max(0, index - 1)] : this.active);
  }

  #keep(tab: Tab): void {
    if (this.#shelf.write(`tab:${tab.id}`, tab)) this.unkept.delete(tab);
    else this.unkept.add(tab);
  }

  #freeName(): string {
    let number = 1;
    while (this.all.some((tab) => tab.name === `Query ${number}`)) number++;
    return `Query ${number}`;
  }
}
