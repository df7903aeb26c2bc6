import type { Query, QueryOptions, XmlNode, XyliteError } from '../../index.js';

/** A stored element or attribute, or a query that selects one. */
export type BindingTarget = Query | XmlNode;

export interface BindingOptions extends Pick<QueryOptions, 'variables' | 'namespaces'> {
  /** The value until the node has been read. By default empty. */
  initial?: string;
  /** With `false`, for numbers and choices, the later of two writers wins whole. */
  merge?: boolean;
  /** Gets each failure to read or to save. By default they go to the console. */
  onError?: (error: XyliteError) => void;
}

export interface BindingState {
  readonly value: string;
  readonly status: 'loading' | 'saving' | 'saved' | 'failed';
  readonly error?: XyliteError;
}

/** A node's value, to read and to write. It is also a store in Svelte's sense. */
export interface Binding extends BindingState {
  /** Changes `value` at once, and stores it as soon as it can. */
  set(value: string): void;
  /** Reports the value now, and after each change of it or of the status, until it is stopped. */
  subscribe(listener: (value: string) => void): () => void;
  /** Resolves once all that was set is stored. After a failure it tries again. */
  save(): Promise<void>;
}

export type FormField = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

export interface FieldBinding extends Binding {
  /** Lets go of the field. What has been typed is still stored. */
  stop(): void;
}
