/** Turns what `db:add`, `ADD` and their kin are given into resources. */
import { XyliteError } from '../errors/xylite-error.js';
import { basexLoadOptions } from '../formats/options/basex-options.js';
import type { SiblingReader } from '../formats/options/load-options.js';
import { load } from '../formats/load.js';
import { serializeNode } from '../formats/serialize/serialize.js';
import { copyTree } from '../table/copy-tree.js';
import { ATTRIBUTE, DOCUMENT, NAMESPACE, TEXT } from '../table/kinds.js';
import type { NodeTable } from '../table/node-table.js';
import { TableBuilder } from '../table/table-builder.js';
import { Binary } from '../xdm/atomic/binary.js';
import { atomizeOptional } from '../xdm/atomize.js';
import { XNode } from '../xdm/node.js';
import type { Item } from '../xdm/sequence.js';
import type { Resolver } from '../xquery/context/dynamic-context.js';
import { directoryOf, normalizePath, resourcePath } from './names.js';
import type { NewResource } from './operations.js';
import { optionValue, type OptionValues } from './options.js';

export interface InputContext {
  readonly resolver: Resolver;
  readonly options: OptionValues;
}

/** A document of its own with a copy of the node, which need not be a document. */
export function documentTable(node: XNode): NodeTable {
  if (node.kind === ATTRIBUTE || node.kind === NAMESPACE) {
    throw new XyliteError(
      'FOUP0001',
      'An attribute or a namespace cannot be stored as a document.',
    );
  }
  const copy = copyTree(node.table, node.pre);
  if (node.kind === DOCUMENT) {
    const { doctype, idDeclarations } = node.table.trees.get(node.pre) ?? {};
    if (doctype !== undefined || idDeclarations) copy.trees.set(0, { doctype, idDeclarations });
    return copy;
  }
  const builder = new TableBuilder(undefined, copy.length + 1);
  builder.startDocument();
  if (node.kind === TEXT) builder.text(node.stringValue());
  else builder.copyRows(copy, 0);
  builder.end();
  return builder.finish();
}

/** Whether a string is the input itself, and not its address. */
export function isInline(input: string, options: OptionValues = {}): boolean {
  if (/^\ufeff?\s*</.test(input)) return true;
  const { parser = 'xml' } = options;
  return parser !== 'xml' && (/^\s*[[{]|\n/.test(input) || !looksLikeAddress(input));
}

export function looksLikeAddress(input: string): boolean {
  return /^([a-z]+:\/\/|\.{0,2}\/)\S*$|^[^,;\s]+\.[a-z]\w{1,4}$|^[\w.-]+\/\S*$/i.test(input);
}

/** The last step of an address. */
export function fileNameOf(address: string): string {
  return /[^/\\]*$/.exec(address.replace(/[?#].*/s, ''))?.[0] ?? '';
}

/**
 * Reads markup, or what an address refers to. An address lends its file name to a `path` that is
 * empty or ends in a slash; an archive gives several resources.
 */
export function readInput(input: string, path: string, context: InputContext): NewResource[] {
  if (isInline(input, context.options)) return parse(input, resourcePath(path), path, '', context);
  const resource = context.resolver.resource?.(input);
  if (!resource) throw notFound(input);
  const name = fileNameOf(input);
  const given = normalizePath(path);
  const target = resourcePath(given === directoryOf(given) ? given + name : given);
  if (resource.content instanceof XNode) {
    return [{ type: 'xml', path: target, table: documentTable(resource.content) }];
  }
  const named = optionValue(context.options, 'archivename') === true;
  const directory = named ? directoryOf(given) + name : given;
  return parse(resource.content, target, directory, name, context, resource.readSibling);
}

export function notFound(address: string): XyliteError {
  return new XyliteError(
    'FODC0002',
    `There is nothing at '${address.slice(0, 200)}'. An input is markup, the path of a stored ` +
      "resource after its database's name, or a URL that the option network allows.",
  );
}

function parse(
  content: string | Uint8Array,
  path: string,
  archiveDirectory: string,
  sourceName: string,
  { options, resolver }: InputContext,
  readSibling?: SiblingReader,
): NewResource[] {
  const readExternal = (address: string): string | Uint8Array | undefined => {
    const external = resolver.resource?.(address)?.content;
    return external instanceof XNode ? serializeNode(external) : external;
  };
  return load(content, {
    ...basexLoadOptions((name) => optionValue(options, name.toLowerCase())),
    path,
    sourceName,
    size: content.length,
    archivePrefix: directoryOf(normalizePath(archiveDirectory)),
    readExternal,
    readSibling,
  });
}

/** A binary's bytes, or the string value of anything else in UTF-8. */
export function bytesOfItem(item: Item): Uint8Array {
  const value = atomizeOptional(item) ?? '';
  return value instanceof Binary ? value.bytes : new TextEncoder().encode(String(value));
}
