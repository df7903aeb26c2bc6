/** `<xylite-sync-status>`: one line that tells how a link is doing. */
import type { SyncLink, SyncStatus } from './common/types.js';

const TAG = 'xylite-sync-status';

const LABELS: Record<SyncStatus['state'], string> = {
  idle: 'Not synced yet',
  syncing: 'Syncing',
  synced: 'Synced',
  offline: 'Offline',
  error: 'Sync failed',
  stopped: 'Sync is off',
};

const STYLES = `
  :host { display: inline-flex; align-items: baseline; gap: 0.4em; }
  :host([hidden]) { display: none; }
  [part=dot] { flex: none; width: 0.6em; height: 0.6em; border-radius: 50%; background: #808890; }
  :host([state=syncing]) [part=dot] { background: #2f7de1; }
  :host([state=synced]) [part=dot] { background: #2a9d55; }
  :host([state=offline]) [part=dot], :host([problems]) [part=dot] { background: #d08700; }
  :host([state=error]) [part=dot] { background: #d93a3a; }
  [part=detail] { overflow-wrap: anywhere; }`;

function detailOf({ state, progress, error, problems }: SyncStatus): string {
  if (state === 'syncing' && progress) return `${progress.done} of ${progress.total}`;
  if (state === 'error') return error?.message ?? '';
  if (state !== 'synced' || problems.length === 0) return '';
  return problems[0].message + (problems.length > 1 ? ` (and ${problems.length - 1} more)` : '');
}

function part(name: string): HTMLElement {
  const element = document.createElement('span');
  element.setAttribute('part', name);
  return element;
}

class SyncStatusElement extends HTMLElement {
  readonly #label = part('label');
  readonly #detail = part('detail');
  #link: SyncLink | undefined;
  #unsubscribe: (() => void) | undefined;

  constructor() {
    super();
    // A constructed sheet needs no `unsafe-inline`.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLES);
    const root = this.attachShadow({ mode: 'open' });
    root.adoptedStyleSheets = [sheet];
    root.append(part('dot'), this.#label, this.#detail);
    this.#label.role = 'status';
  }

  get link(): SyncLink | undefined {
    return this.#link;
  }

  set link(link: SyncLink | undefined) {
    this.#link = link;
    if (this.isConnected) this.connectedCallback();
  }

  connectedCallback(): void {
    // A link that was set before the element was defined hides the accessor.
    if (Object.hasOwn(this, 'link')) {
      this.#link = this.link;
      delete (this as Partial<SyncStatusElement>).link;
    }
    this.#unsubscribe?.();
    this.#unsubscribe = this.#link?.on('status', (status) => this.#update(status));
    this.#show(this.#link?.status ?? { state: 'stopped', problems: [] });
  }

  disconnectedCallback(): void {
    this.#unsubscribe?.();
  }

  /** A poll that finds nothing to do should neither flicker nor be read aloud. */
  #update(status: SyncStatus): void {
    const isQuiet = status.state === 'syncing' && !status.progress;
    if (!isQuiet || this.getAttribute('state') === 'idle') this.#show(status);
  }

  #show(status: SyncStatus): void {
    this.setAttribute('state', status.state);
    this.toggleAttribute('problems', status.state === 'synced' && status.problems.length > 0);
    this.title = status.error?.message ?? '';
    const label = LABELS[status.state];
    if (this.#label.textContent !== label) this.#label.textContent = label;
    this.#detail.textContent = detailOf(status);
  }
}

if (!customElements.get(TAG)) customElements.define(TAG, SyncStatusElement);
