import {
  badArgument,
  checkFunction,
  checkOptionNames,
  checkString,
} from '../../client/page/arguments.js';
import { notify } from '../../client/page/page.js';
import { xq, type XqTemplate } from '../../client/template.js';
import { XmlNode } from '../../client/xml-node.js';
import type { Query, Queryable, QueryOptions, XyliteError } from '../../index.js';
import { compareAndSet, isGone, isSameNode, nodeAmong } from './bound-node.js';
import { mergeTyping } from './merge-typing.js';
import type { Binding, BindingOptions, BindingState, BindingTarget } from './types.js';

/**
 * The value here is the truth for whoever types. It is either being saved or being watched, never
 * both, so no report that is older than a keystroke can arrive. A save that finds another writer's
 * text merges with it and starts again.
 */
class BoundValue {
  state: BindingState;
  readonly #source: Queryable;
  readonly #query: Query;
  readonly #queryOptions: QueryOptions;
  readonly #options: BindingOptions;
  readonly #listeners = new Set<() => void>();
  #value: string;
  /** The stored value that `#value` was made from. */
  #base: string;
  /** The value of a write that failed, and may have been stored all the same. */
  #unconfirmed?: string;
  #node?: XmlNode;
  /** Typing can take the node out of its query, as with `//name[. = 'Al']`. It stays bound then. */
  #hasWritten = false;
  #error?: XyliteError;
  #saving?: Promise<void>;
  #stopWatching?: () => void;

  constructor(source: Queryable, target: BindingTarget, options: BindingOptions) {
    const { variables, namespaces, initial = '' } = options;
    this.#source = source;
    this.#query = target instanceof XmlNode ? xq`${target}` : target;
    checkString((this.#query as XqTemplate)?.text ?? this.#query, 'A target other than a node');
    this.#queryOptions = { variables, namespaces, permission: 'read' };
    this.#options = options;
    this.#value = this.#base = checkString(initial, 'The option initial');
    this.state = { value: initial, status: 'loading' };
  }

  subscribe(listener: (value: string) => void): () => void {
    checkFunction(listener, 'The listener');
    const report = (): void => notify(listener, this.#value);
    this.#listeners.add(report);
    if (!this.#stopWatching) this.#watch();
    report();
    return () => {
      this.#listeners.delete(report);
      if (this.#listeners.size === 0) this.#unwatch();
      this.#guardPage();
    };
  }

  set(value: string): void {
    checkString(value, 'The value');
    if (value === this.#value && this.state.status !== 'failed') return;
    this.#value = value;
    this.#startSaving();
    this.#publish();
  }

  async save(): Promise<void> {
    if (this.#isUnsaved) this.#startSaving();
    this.#publish();
    while (this.#saving) await this.#saving;
    if (this.#isUnsaved) throw this.#error;
  }

  get #isUnsaved(): boolean {
    return this.#value !== this.#base;
  }

  #startSaving(): void {
    if (this.#saving) return;
    this.#unwatch();
    this.#error = undefined;
    this.#saving = this.#writeAll().then(
      () => this.#endSaving(),
      (error) => this.#endSaving(error),
    );
  }

  #endSaving(error?: XyliteError): void {
    this.#saving = undefined;
    // Something was set between the last write and now.
    if (!error && this.#isUnsaved) return this.#startSaving();
    this.#watch();
    if (error) this.#fail(error);
    else this.#publish();
  }

  async #writeAll(): Promise<void> {
    while (this.#isUnsaved) {
      const [node, expected, value] = [this.#node, this.#base, this.#value];
      if (!node) {
        const found = nodeAmong(await this.#source.query(this.#query, this.#queryOptions));
        if (found instanceof Error) throw found;
        this.#node = found;
        this.#mergeWith(found.text);
        continue;
      }
      const held = await compareAndSet(this.#source, { node, expected, value }).catch((error) => {
        if (error.code === 'xylite:worker') this.#unconfirmed = value;
        throw error;
      });
      this.#hasWritten = held !== undefined;
      if (held === undefined) this.#node = undefined;
      else if (held === expected) this.#base = value;
      else this.#mergeWith(held);
    }
  }

  #mergeWith(stored: string): void {
    if (stored === this.#unconfirmed) this.#base = stored;
    this.#unconfirmed = undefined;
    if (this.#options.merge !== false) this.#value = mergeTyping(this.#base, this.#value, stored);
    else if (!this.#isUnsaved) this.#value = stored;
    this.#base = stored;
    if (this.#saving) this.#publish();
  }

  #watch(): void {
    if (this.#listeners.size === 0 || this.#saving) return;
    const receive = (items: unknown[]): void => {
      const node = this.#node;
      if (node && this.#hasWritten && !items.some((item) => isSameNode(item, node))) {
        return this.#watchNode(node);
      }
      this.#hasWritten = false;
      this.#receive(items);
    };
    const onError = (error: XyliteError): void => this.#fail(error);
    this.#stopWatching = this.#source.live(this.#query, receive, {
      ...this.#queryOptions,
      onError,
    });
  }

  #watchNode(node: XmlNode): void {
    const onError = (error: XyliteError): void => {
      if (!isGone(error)) return this.#fail(error);
      this.#node = undefined;
      this.#unwatch();
      this.#watch();
    };
    this.#unwatch();
    const receive = (items: unknown[]): void => this.#receive(items);
    this.#stopWatching = this.#source.live(xq`${node}`, receive, { onError });
  }

  #unwatch(): void {
    this.#stopWatching?.();
    this.#stopWatching = undefined;
  }

  #receive(items: unknown[]): void {
    const found = nodeAmong(items);
    const isBack = !this.#node;
    this.#node = found instanceof Error ? undefined : found;
    if (found instanceof Error) return this.#fail(found);
    this.#mergeWith(found.text);
    // What the store has refused is tried again only when it has been changed.
    if (!this.#isUnsaved) this.#error = undefined;
    else if (isBack) this.#startSaving();
    this.#publish();
  }

  #fail(error: XyliteError): void {
    const isNews = error.message !== this.#error?.message;
    this.#error = isNews ? error : this.#error;
    this.#publish();
    if (isNews) notify(this.#options.onError ?? console.error, error);
  }

  #status(): BindingState['status'] {
    if (this.#saving) return 'saving';
    if (this.#error) return 'failed';
    return this.#node ? 'saved' : 'loading';
  }

  #publish(): void {
    const [value, status, error] = [this.#value, this.#status(), this.#error];
    const { state } = this;
    this.#guardPage();
    if (value === state.value && status === state.status && error === state.error) return;
    this.state = { value, status, error };
    for (const listener of [...this.#listeners]) listener();
  }

  readonly #askBeforeLeaving = (event: Event): void => event.preventDefault();

  #guardPage(): void {
    const isAtRisk = this.#saving || (this.#isUnsaved && this.#listeners.size > 0);
    if (isAtRisk) globalThis.addEventListener?.('beforeunload', this.#askBeforeLeaving);
    else globalThis.removeEventListener?.('beforeunload', this.#askBeforeLeaving);
  }
}

/** Binds to a node's value. It follows the store only while it has subscribers. */
export function bindValue(
  source: Queryable,
  target: BindingTarget,
  options: BindingOptions = {},
): Binding {
  checkOptionNames(options, ['variables', 'namespaces', 'initial', 'merge', 'onError']);
  if (typeof source?.live !== 'function')
    throw badArgument('A binding needs a database or a store.');
  const bound = new BoundValue(source, target, options);
  // A plain object, as private fields fail behind the proxies that Vue and others wrap state in.
  return {
    get value() {
      return bound.state.value;
    },
    get status() {
      return bound.state.status;
    },
    get error() {
      return bound.state.error;
    },
    set: (value) => bound.set(value),
    subscribe: (listener) => bound.subscribe(listener),
    save: () => bound.save(),
  };
}
