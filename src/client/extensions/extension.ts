import type { Storage } from '../../storage/storage.js';

/** An extension, for `open` and `store.use`. An app's own needs only a `name` and a `url`. */
export interface Extension {
  readonly name: string;
  /**
   * The module whose default export is its `ExtensionDefinition`. For one of Xylite's own, the file
   * `xylite/extensions/NAME/worker`, if a standalone worker should load it from there.
   */
  readonly url?: string | URL;
  /** The release of Xylite that it was made for, if it works with no other. */
  readonly version?: string;
  /** They are added before it. */
  readonly requires?: readonly Extension[];
}

/** One of Xylite's own. Each way to its code is loaded only where it is needed. */
export interface BundledExtension extends Extension {
  /** The text of its script for the worker. */
  readonly script: () => Promise<{ default: string }>;
  /** The same code as a module, for Node. In a bundle for browsers it has no export. */
  readonly inProcess: () => Promise<{ default?: unknown }>;
}

/** The core, alone or with some extensions built in. */
export interface Edition extends Pick<BundledExtension, 'script' | 'inProcess'> {
  readonly includes: readonly string[];
  /** In Node, where the data is if it is not in memory. */
  readonly disk?: Storage;
}
