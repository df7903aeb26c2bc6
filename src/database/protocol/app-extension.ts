/** What an app writes to extend its stores. docs/extensions.md has an example of each part. */

/** The default export of the module that an `Extension`'s `url` leads to. It runs in the worker. */
export interface ExtensionDefinition {
  /** Namespace URI to an object of functions, as a module of `registerModule` exports them. */
  readonly functions?: Readonly<Record<string, object>>;
  /** By their values of `put`'s option `format`. */
  readonly formats?: Readonly<Record<string, FormatDefinition>>;
  readonly commands?: readonly CommandDefinition[];
  /** What the page reaches with `store.call(name, request)`. Both ways, only plain data passes. */
  readonly calls?: Readonly<Record<string, (request: never, store: ExtensionStore) => unknown>>;
  /** Runs first, in each worker. If it fails, nothing of the extension is added. */
  start?(store: ExtensionStore): void | Promise<void>;
}

export interface FormatDefinition {
  /** Such as `.ini`. A resource whose path ends in one is read in this format by default. */
  readonly fileEndings?: readonly string[];
  /** Gives the XML that is stored for a file's text. */
  toXml(text: string, input: { readonly path: string; warn(message: string): void }): string;
}

export interface CommandDefinition {
  /** Such as `GREET [name] ([text...])`: a word, and the rest of the line, which is optional. */
  readonly syntax: string;
  readonly summary: string;
  /** The least that a script needs to run it. By default `admin`. */
  readonly permission?: 'none' | 'read' | 'write' | 'create' | 'admin';
  /** Gives what the command prints. */
  run(
    args: Readonly<Record<string, string>>,
    store: ExtensionStore,
  ): string | void | Promise<string | void>;
}

/** The store, with the permission and in the transaction of the call that is being answered. */
export interface ExtensionStore {
  query<Item = unknown>(
    text: string,
    options?: {
      readonly database?: string;
      readonly variables?: Readonly<Record<string, unknown>>;
    },
  ): Promise<Item[]>;
}
