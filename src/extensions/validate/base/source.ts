/** Documents and schemas, whether they are given as nodes, as text or by their addresses. */
import {
  absoluteUri,
  baseUriOf,
  describeValue,
  DOCUMENT,
  loadResource,
  serializeNode,
  textOf,
  textOfResource,
  withoutByteOrderMark,
  XNode,
  XyliteError,
  type Atomic,
  type Call,
  type DynamicContext,
  type FunctionLookup,
  type Item,
  type NodeTable,
  type Resource,
} from '../../../interface/index.js';
import type { Problem } from './problem.js';

export interface Source {
  readonly text: string;
  /** What its relative addresses are resolved against. */
  readonly uri?: string;
  readonly node?: XNode;
}

/** What a validation may reach. */
export interface Reach {
  /** Throws if there is nothing at the address. */
  read(address: string): Source;
  /** For Schematron's expressions. */
  readonly dynamic: DynamicContext;
  /** The store's functions. */
  readonly library: FunctionLookup;
  /** For a schema without an address. */
  readonly baseUri?: string;
}

export interface Validator {
  check(document: Source): Problem[];
}

export function reachOf(call: Call): Reach {
  const read = (address: string): Source => {
    const resource = loadResource(call, address, 'FODC0002');
    const { content } = resource;
    if (content instanceof XNode) return nodeSource(content, address);
    // The address of a stored file is found as it is written, and a base URI would hide it.
    const uri = resource.readSibling ? absoluteUri(call, address) : address;
    return { text: textOfFile(resource), uri };
  };
  const { library } = call.runtime.options;
  return { read, library, dynamic: call.dynamic, baseUri: call.static.baseUri };
}

/** Gives the error in the place of what is not there. A lack of permission is still thrown. */
export function tryRead(reach: Reach, address: string): Source | XyliteError {
  try {
    return reach.read(address);
  } catch (error) {
    const isAbsent = error instanceof XyliteError && ['FODC0002', 'basex:doc'].includes(error.code);
    if (isAbsent) return error;
    throw error;
  }
}

/** @param isText Tells content from an address, where that need not start with `<`. */
export function sourceOf(item: Item, reach: Reach, isText?: (text: string) => boolean): Source {
  if (item instanceof XNode) return nodeSource(item);
  const given = textOf(item as Atomic);
  if (given === undefined) {
    const message = `Expected a node, markup or an address, but got ${describeValue(item)}.`;
    throw new XyliteError('XPTY0004', message);
  }
  const text = withoutByteOrderMark(given);
  return /^\s*</.test(text) || isText?.(text) ? { text } : reach.read(text);
}

export function nodeSource(node: XNode, address?: string): Source {
  let text: string | undefined;
  const hasAddress = node.table.owner ?? node.table.trees.get(node.root().pre)?.documentUri;
  return {
    node,
    uri: hasAddress ? baseUriOf(node) : address,
    get text() {
      return (text ??= serializeNode(node));
    },
  };
}

export function doctypeOf({ node }: Source): string | undefined {
  return node?.kind === DOCUMENT ? node.table.trees.get(node.pre)?.doctype : undefined;
}

const fileTexts = new WeakMap<Uint8Array, string>();
const schemaTexts = new WeakMap<NodeTable, { version: number; byRow: Map<number, string> }>();

function textOfFile(resource: Resource): string {
  const { content } = resource;
  const decode = (): string => textOfResource({ ...resource, mediaType: 'application/xml' });
  if (!(content instanceof Uint8Array)) return decode();
  if (!fileTexts.has(content)) fileTexts.set(content, decode());
  return fileTexts.get(content) as string;
}

/** The text of a schema, which is serialized once however many documents it checks. */
export function schemaText(source: Source): string {
  if (!source.node) return source.text;
  const { table, pre } = source.node;
  let known = schemaTexts.get(table);
  if (known?.version !== table.version) {
    known = { version: table.version, byRow: new Map() };
    schemaTexts.set(table, known);
  }
  if (!known.byRow.has(pre)) known.byRow.set(pre, source.text);
  return known.byRow.get(pre) as string;
}
