import { css, type PropertyValues } from 'lit';
import { property, state } from 'lit/decorators.js';
import { fingerprint } from '../../client/fingerprint.js';
import type { QueryOptions, Store } from '../../index.js';
import { Exploration } from '../model/exploration.js';
import { Watch } from '../model/model.js';
import { announceChanges } from '../model/announcer.js';
import { StoreElement } from './store-element.js';

export const framed = css`
  :host {
    display: flex;
    flex-direction: column;
    overflow: hidden;
    border: 1px solid var(--_border);
    border-radius: var(--_radius);
    background: var(--_surface);
  }
`;

/** What `<xylite-query>` and `<xylite-view>` share: a query on a database, kept current. */
export abstract class ExploringElement extends StoreElement {
  @property({ attribute: false }) variables?: Readonly<Record<string, unknown>>;
  @property({ attribute: false }) namespaces?: Readonly<Record<string, string>>;
  /** Set by the playground, whose elements all show one exploration that it drives. */
  @property({ attribute: false }) link?: Exploration;
  @state() private own?: Exploration;
  /** The fingerprint of the variables and namespaces, as they were when they were assigned. */
  #bindings?: string;

  constructor() {
    super();
    new Watch(this, () => [this.exploration]);
  }

  protected abstract get queryText(): string;

  protected get serialization(): QueryOptions['serialization'] {
    return undefined;
  }

  protected get exploration(): Exploration | undefined {
    return this.link ?? this.own;
  }

  protected override get needsStore(): boolean {
    return !this.link;
  }

  protected attach(store: Store, detached: AbortSignal): void {
    const exploration = new Exploration(store);
    exploration.keepCurrent = true;
    const stopAnnouncing = announceChanges(this, exploration);
    detached.addEventListener('abort', () => {
      stopAnnouncing();
      exploration.close();
      this.own = undefined;
    });
    this.own = exploration;
  }

  protected override willUpdate(changes: PropertyValues): void {
    super.willUpdate(changes);
    const isNew = changes.has('own') || changes.has('db');
    if (isNew) void this.own?.open(this.db ?? undefined);
    const previous = this.#bindings;
    if (!previous || changes.has('variables') || changes.has('namespaces')) {
      this.#bindings = fingerprint([this.variables, this.namespaces]);
    }
    if (isNew || this.isOtherQuery(changes) || this.#bindings !== previous) this.run();
  }

  protected isOtherQuery(changes: PropertyValues): boolean {
    return changes.has('query');
  }

  /** Only a run that the reader asks for may update. */
  protected run({ automatic = true } = {}): void {
    const { own, queryText: text, variables, namespaces, serialization } = this;
    if (text.trim() === '') void own?.clear();
    else
      void own?.run({ text, language: 'xquery', variables, namespaces, serialization, automatic });
  }
}
