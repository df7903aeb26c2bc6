import { XyliteError } from '../errors/xylite-error.js';
import { XNode } from '../xdm/node.js';
import type { Access } from '../xquery/context/access.js';
import type * as Internal from '../xquery/context/dynamic-context.js';
import { readValue } from './handles.js';
import { invalidArgument } from './options.js';
import type { Item } from './result.js';
import type { XmlNode } from './xml-node.js';

export interface Resource {
  readonly content: Uint8Array | string | XmlNode | Item | Node;
  readonly encoding?: string;
  readonly mediaType?: string;
}

export interface ModuleSource {
  readonly source: string;
  readonly uri?: string;
}

/** How a query reaches the world outside. `undefined` means that there is no such thing. */
export interface Resolver {
  /** Serves `fn:doc`, `fn:unparsed-text`, `fn:json-doc`, thesauri and lists of stop words. */
  resource?(uri: string): Resource | undefined;
  /** `uri` is `undefined` for the default collection. */
  collection?(uri: string | undefined): Iterable<unknown> | undefined;
  module?(namespace: string, locations: string[]): readonly ModuleSource[] | undefined;
}

/** Converts what the user's resolver returns. What it throws becomes the cause of an error. */
export function adaptResolver(resolver: Resolver, access: Access): Internal.Resolver {
  return {
    resource(uri) {
      access.require('read', `Reading '${uri}'`);
      const resource = ask('FODC0002', uri, () => resolver.resource?.(uri));
      return resource && { ...resource, content: readContent(resource.content, uri) };
    },
    collection(uri) {
      const subject = uri ?? 'the default collection';
      access.require('read', `Reading ${subject}`);
      const items = ask('FODC0002', subject, () => resolver.collection?.(uri));
      return items && { items: readValue(Array.from(items), `The collection ${subject}`) };
    },
    module(namespace, locations) {
      // What the app offers by namespace alone is installed, and any query may import that.
      if (locations.length > 0) access.require('read', `Reading '${locations[0]}'`);
      const modules = ask('XQST0059', namespace, () =>
        resolver.module?.(namespace, [...locations]),
      );
      if (modules === undefined || (Array.isArray(modules) && modules.every(hasSource)))
        return modules;
      throw invalidArgument(`The modules of ${namespace} must be an array of { source, uri }.`);
    },
  };
}

function hasSource(module: Partial<ModuleSource> | undefined): boolean {
  return typeof module?.source === 'string';
}

function ask<T>(code: string, subject: string, call: () => T): T | undefined {
  let answer: T;
  try {
    answer = call();
  } catch (cause) {
    if (cause instanceof XyliteError) throw cause;
    const message = `The resolver failed for ${subject}: ${String(cause)}`;
    throw new XyliteError(code, message, undefined, { cause });
  }
  if (answer instanceof Promise) throw invalidArgument('A resolver must answer synchronously.');
  return answer ?? undefined;
}

function readContent(content: unknown, uri: string): Internal.Resource['content'] {
  if (typeof content === 'string') return content;
  if (ArrayBuffer.isView(content)) {
    return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  }
  const node = readValue(content, `The content of ${uri}`);
  if (node instanceof XNode) return node;
  throw invalidArgument(`The content of ${uri} must be bytes, a string or a node.`);
}
