/** The public elements. docs/components.md explains them. */
import type { NodeDescription, Store, XmlNode, XyliteError } from '../../index.js';

export type ViewType = 'text' | 'treemap' | 'folder' | 'tree' | 'table' | 'plot' | 'explorer';

export interface XyliteElement extends HTMLElement {
  /** A store, or the name of one. Without it the element opens the default store. */
  store?: Store | Promise<Store> | string;
  db?: string;
  query?: string;
}

export interface QueryBindings {
  /** Values for the query's variables, by name without the `$`. */
  variables?: Readonly<Record<string, unknown>>;
  /** Prefix to URI; `''` sets the default element namespace. */
  namespaces?: Readonly<Record<string, string>>;
}

export interface XylitePlaygroundElement extends XyliteElement {
  /** The address of a document to load. */
  src?: string;
  readonly: boolean;
}

export interface XyliteQueryElement extends XyliteElement, QueryBindings {
  editable: boolean;
  /** Refuses updates even when the reader presses Run. */
  readonly: boolean;
  /** `html` renders the result, and does not show its markup. By default `text`. */
  output?: 'text' | 'html';
  /** XSLT that makes HTML of the result: its text, an address such as `shop/a.xsl`, or a node. */
  stylesheet?: string | XmlNode | Node;
  /** Lets the HTML keep its scripts and event handlers. */
  unsanitized?: boolean;
}

export interface XyliteViewElement extends XyliteElement, QueryBindings {
  type: ViewType;
}

export interface ResultDetail {
  readonly query: string;
  /** How many items there are. */
  readonly count: number;
  readonly milliseconds: number;
  /** The element's current result, serialized. */
  text(): Promise<string>;
}

export interface SelectionDetail {
  readonly count: number;
  /** The first selected node. */
  readonly node?: Omit<NodeDescription, 'key'>;
}

export interface XyliteEventMap {
  'xylite-result': CustomEvent<ResultDetail>;
  'xylite-error': CustomEvent<XyliteError>;
  'xylite-select': CustomEvent<SelectionDetail>;
  'xylite-query': CustomEvent<{ readonly query: string }>;
}

declare global {
  interface HTMLElementTagNameMap {
    'xylite-playground': XylitePlaygroundElement;
    'xylite-query': XyliteQueryElement;
    'xylite-view': XyliteViewElement;
  }

  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merges the two maps
  interface HTMLElementEventMap extends XyliteEventMap {}
}
