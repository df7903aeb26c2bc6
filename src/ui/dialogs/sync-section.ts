import { css, html, type TemplateResult } from 'lit';
import { property, state } from 'lit/decorators.js';
import type { SyncLink } from '../../sync.js';
import '../../sync/status-element.js';
import { define } from '../controls/define.js';
import { dropDown } from '../controls/drop-down.js';
import { valueOf } from '../controls/events.js';
import { notice } from '../controls/notice.js';
import { failureOf, type Failure } from '../model/failure.js';
import { Watch } from '../model/model.js';
import { Panel } from '../panel/panel.js';
import {
  forgetServer,
  rememberedServer,
  startSync,
  type Login,
  type Server,
} from '../state/database-sync.js';
import { DialogElement, field } from './dialog.js';

const KINDS: [Server['kind'], string][] = [
  ['webdav', 'WebDAV'],
  ['couchdb', 'CouchDB'],
  ['s3', 'S3'],
  ['basex', 'BaseX REST'],
];

const MODES: [Server['mode'], string][] = [
  ['both', 'Both ways'],
  ['pull', 'Only receive'],
  ['push', 'Only send'],
];

const EXAMPLES: Record<Server['kind'], string> = {
  webdav: 'https://example.org/dav/notes/',
  couchdb: 'https://example.org:6984/notes',
  s3: 'https://bucket.s3.eu-west-1.amazonaws.com/notes/',
  basex: 'https://example.org/rest/notes',
};

const NO_SERVER: Server = { kind: 'webdav', address: '', mode: 'both' };
const NO_LOGIN: Login = { user: '', secret: '' };

/** The form that links a database to a server, and then the link's status. */
class SyncSection extends Panel {
  static override styles = [
    DialogElement.styles,
    css`
      :host {
        display: grid;
        grid-template-columns: minmax(0, 1fr);
        gap: 8px;
        scroll-margin: 20px;
      }
      xylite-sync-status {
        flex-wrap: wrap;
      }
      .pair {
        display: grid;
        grid-template-columns: 1fr 1fr;
        gap: 8px;
      }
    `,
  ];

  @property() database = '';
  @state() private server = NO_SERVER;
  @state() private login = NO_LOGIN;
  @state() private failure?: Failure;

  constructor() {
    super();
    new Watch(this, () => [this.workbench.syncs]);
  }

  protected override willUpdate(): void {
    if (!this.hasUpdated)
      this.server = rememberedServer(this.workbench, this.database) ?? NO_SERVER;
  }

  protected override firstUpdated(): void {
    if (!this.autofocus) return;
    this.scrollIntoView({ block: 'nearest' });
    void this.#andFocus();
  }

  override render(): TemplateResult {
    const link = this.workbench.syncs.linkOf(this.database);
    return link ? this.#renderLink(link) : this.#renderForm();
  }

  #renderLink(link: SyncLink): TemplateResult {
    const { workbench, database } = this;
    const stop = (): Promise<void> => this.#andFocus(workbench.syncs.stop(database));
    // The status shows a failure.
    const syncNow = (): Promise<unknown> => link.now().catch(() => undefined);
    const { error, state: linkState } = link.status;
    return html`
      <p class="muted">${rememberedServer(workbench, database)?.address}</p>
      <xylite-sync-status .link=${link}></xylite-sync-status>
      ${linkState === 'offline' ? html`<p class="muted">${error?.message}</p>` : ''}
      <div class="buttons">
        <button class="outlined" @click=${syncNow}>Sync now</button>
        <button class="outlined" @click=${stop}>Stop syncing</button>
      </div>
    `;
  }

  #renderForm(): TemplateResult {
    const { server, login, failure, workbench, database } = this;
    const set = (change: Partial<Server>): unknown => (this.server = { ...server, ...change });
    const [user, secret] =
      server.kind === 's3' ? ['Access key', 'Secret key'] : ['User', 'Password or token'];
    const loginField = (name: keyof Login): TemplateResult =>
      html`<input
        type=${name === 'secret' ? 'password' : 'text'}
        autocomplete="off"
        autocapitalize="off"
        spellcheck="false"
        .value=${login[name]}
        @input=${(event: Event) => (this.login = { ...this.login, [name]: valueOf(event) })}
      />`;
    const address = html`<input
      required
      inputmode="url"
      autocapitalize="off"
      spellcheck="false"
      placeholder=${EXAMPLES[server.kind]}
      .value=${server.address}
      @input=${(event: Event) => set({ address: valueOf(event) })}
    />`;
    const forget = (): Promise<void> => {
      forgetServer(workbench, database);
      this.server = NO_SERVER;
      return this.#andFocus();
    };
    return html`<form @submit=${this.#connect}>
      <div class="pair">
        ${field(
          'Server',
          dropDown('Server', KINDS, server.kind, (kind) => set({ kind })),
        )}
        ${field(
          'Direction',
          dropDown('Direction', MODES, server.mode, (mode) => set({ mode })),
        )}
      </div>
      ${field('Address', address)}
      <div class="pair">
        ${field(user, loginField('user'))}${field(secret, loginField('secret'))}
      </div>
      <p class="muted">
        The login is never stored, so sync runs until this page closes. The server must allow this
        site (CORS).
      </p>
      ${failure && notice(failure)}
      <div class="buttons">
        <button
          type="button"
          class="outlined"
          ?hidden=${!rememberedServer(workbench, database)}
          @click=${forget}
        >
          Forget the server
        </button>
        <button class="primary">Start syncing</button>
      </div>
    </form>`;
  }

  #connect(event: Event): void {
    event.preventDefault();
    try {
      const address = this.server.address.trim();
      // Anything else would be taken for a path on this site, and be sent the login.
      if (!/^(https?:\/)?\//i.test(address))
        throw new Error('The address must start with https://.');
      startSync(this.workbench, this.database, { ...this.server, address }, this.login);
      this.server = rememberedServer(this.workbench, this.database) ?? this.server;
      this.login = NO_LOGIN;
      this.failure = undefined;
      void this.#andFocus();
    } catch (error) {
      this.failure = failureOf(error);
    }
  }

  /** The button that had the focus is about to go. */
  async #andFocus(work?: Promise<void>): Promise<void> {
    await this.updateComplete;
    this.renderRoot.querySelector<HTMLElement>('select, button')?.focus();
    await work;
  }
}

define('xylite-sync-section', SyncSection);
