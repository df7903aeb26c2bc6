import type { Resolver } from '../engine/resolver.js';
import type { Item, Result } from '../engine/result.js';
import type { XmlNode } from '../engine/xml-node.js';

/** XML as text or bytes, a node of `xylite/engine`, or a DOM node. */
export type XmlInput = string | Uint8Array | XmlNode | Item | Result | Node;

/** Values like the engine's variables, by `local` or `Q{uri}local`. */
export type NamedValues = Readonly<Record<string, unknown>>;

/** An option that is `undefined` counts as absent. */
export interface CompileOptions {
  /** The stylesheet's address, which its relative references and its errors go by. */
  readonly baseUri?: string;
  readonly staticParams?: NamedValues;
  /** Its `resource` serves `xsl:import`, `xsl:include`, `xsl:use-package` and `document()`. */
  readonly resolver?: Resolver;
  /** Library packages. `xsl:use-package` takes the highest version that fits. */
  readonly packages?: readonly XmlInput[];
  /** Behaves as libxslt and the browsers do, where XSLT 3.0 treats version 1.0 otherwise. */
  readonly asXslt1?: boolean;
  /** Sorts text as in this language, capitals first, where `xsl:sort` says nothing of its own. */
  readonly sortLanguage?: string;
  /** Also checks the templates of imported XSLT 1.0 modules now, and not when they first run. */
  readonly checkAll?: boolean;
  /** In milliseconds, for static expressions. */
  readonly timeout?: number;
}

export interface TransformOptions {
  readonly params?: NamedValues;
  readonly initialTemplate?: string;
  /** A name, `#default` or `#unnamed`. */
  readonly initialMode?: string;
  readonly initialFunction?: string;
  /** The arguments of the initial function. */
  readonly functionParams?: readonly unknown[];
  /** For the templates that are invoked first. */
  readonly templateParams?: NamedValues;
  readonly tunnelParams?: NamedValues;
  /** What templates are applied to, in the place of the source. */
  readonly select?: unknown;
  /** Gives the items as they come, and not a document. */
  readonly raw?: boolean;
  readonly baseOutputUri?: string;
  /** `false` skips `xsl:assert`. */
  readonly assertions?: boolean;
  /** Hears each message at once, and so also those before an error. */
  readonly onMessage?: (message: string) => void;
  /** Hears the warnings that `xsl:mode` asks for. */
  readonly onWarning?: (warning: string) => void;
  /** In milliseconds. */
  readonly timeout?: number;
  /** The call is synchronous, so it is aborted before, or from a resolver or a listener. */
  readonly signal?: AbortSignal;
}

export const COMPILE_OPTION_TYPES: Record<keyof CompileOptions, string> = {
  baseUri: 'string',
  staticParams: 'object',
  resolver: 'object',
  packages: 'object',
  asXslt1: 'boolean',
  sortLanguage: 'string',
  checkAll: 'boolean',
  timeout: 'number',
};

export const TRANSFORM_OPTION_TYPES: Record<keyof TransformOptions, string> = {
  params: 'object',
  initialTemplate: 'string',
  initialMode: 'string',
  initialFunction: 'string',
  functionParams: 'object',
  templateParams: 'object',
  tunnelParams: 'object',
  select: 'any',
  raw: 'boolean',
  baseOutputUri: 'string',
  assertions: 'boolean',
  onMessage: 'function',
  onWarning: 'function',
  timeout: 'number',
  signal: 'object',
};
