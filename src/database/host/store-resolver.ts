import { XyliteError } from '../../errors/xylite-error.js';
import { normalizePath, splitAddress } from '../../catalog/names.js';
import { optionValue } from '../../catalog/options.js';
import type { SystemFiles } from '../../catalog/system-files.js';
import { textOfResource } from '../../functions/common/resources.js';
import { storedAddressOf } from '../../xdm/base-uri.js';
import { XNode } from '../../xdm/node.js';
import { lengthOf, type Sequence } from '../../xdm/sequence.js';
import type { Access } from '../../xquery/context/access.js';
import type { ModuleSource, Resolver, Resource } from '../../xquery/context/dynamic-context.js';
import type { Database } from '../model/database.js';
import { FileResource } from '../model/resources.js';
import type { WorkspaceDatabases } from './workspace-databases.js';
import { installedModules } from './installed-modules.js';
import { DEFAULT_WORD_LIST } from '../../xquery/context/dynamic-context.js';

export interface Sources {
  readonly databases: WorkspaceDatabases;
  readonly systemFiles: SystemFiles;
  /** Reads what is in no database. */
  readonly external: (uri: string) => Resource | undefined;
  readonly access: Access;
  /** Narrows the default collection. */
  readonly openedPath?: string;
  /** Reads a file of the application that the query is part of, with any permission. */
  readonly ownFile?: (uri: string) => Resource | undefined;
  /** The application's modules of a namespace, for an import that no location leads to. */
  readonly ownModules?: (namespace: string) => ModuleSource[];
}

interface Located {
  readonly database: Database;
  readonly path: string;
}

/** Finds `shop/books/a.xml` in the database `shop`, as BaseX does, and anything else outside. */
export class StoreResolver implements Resolver {
  /** Whether a query that was compiled with it depends on what is stored. */
  hasImported = false;
  readonly #sources: Sources;

  constructor(sources: Sources) {
    this.#sources = sources;
  }

  /** What is `written` in the query counts first, so that a base URI hides no database. */
  resource(uri: string, written = uri): Resource | undefined {
    this.#sources.access.require('read', `Reading '${uri}'`);
    const address = this.#locate(written) ?? this.#locate(uri);
    if (!address) return packageFile(this.#sources.systemFiles, uri) ?? this.#external(uri);
    const { database, path } = address;
    const file = database.resourcesAt(path).at(0);
    if (file instanceof FileResource && file.type === 'binary') {
      return { content: file.bytes, mediaType: file.contentType };
    }
    const content = database.documents(path);
    if (content instanceof XNode) return { content };
    const count = lengthOf(content) || 'no';
    throw new XyliteError('basex:doc', `'${uri}' stands for ${count} documents, and not for one.`);
  }

  collection(uri: string | undefined, written = uri): { items: Sequence } | undefined {
    const { databases, access } = this.#sources;
    access.require('read', 'Reading a collection');
    const address = uri ? (this.#locate(written ?? uri) ?? this.#locate(uri)) : undefined;
    const database = uri ? address?.database : databases.find(databases.opened ?? '');
    return database && { items: database.documents(address?.path ?? this.#sources.openedPath) };
  }

  module(namespace: string, locations: readonly string[]): ModuleSource[] | undefined {
    this.hasImported = true;
    const located = locations.flatMap((uri) => this.#moduleAt(uri) ?? []);
    if (located.length > 0) return located;
    const own = this.#sources.ownModules?.(namespace);
    if (own?.length) return own;
    const installed = this.#installed((files) => packageModules(files, namespace));
    return installed.length > 0 ? installed : undefined;
  }

  #moduleAt(uri: string): ModuleSource | undefined {
    try {
      const resource =
        this.#sources.ownFile?.(uri) ??
        this.#installed((files) => packageFile(files, uri)) ??
        this.resource(uri);
      return resource && { source: textOfResource(resource), uri };
    } catch (error) {
      if (error instanceof XyliteError && error.code === 'basex:doc') return undefined;
      throw error;
    }
  }

  /** Any query may import what is installed, as it may call a built-in. */
  #installed<T>(find: (files: SystemFiles) => T): T {
    const { access, systemFiles } = this.#sources;
    return access.runWith('read', () => find(systemFiles));
  }

  #external(uri: string): Resource | undefined {
    // As a URL, the name of the default word list would be the page's own address.
    if (uri === DEFAULT_WORD_LIST) return undefined;
    const { access, external, ownFile } = this.#sources;
    const own = ownFile?.(uri);
    if (!own) access.requireOn(undefined, 'read', `Reading '${uri}'`);
    return own ?? external(uri);
  }

  /** A document's URI starts with a slash and has escapes; a path is taken as it is first. */
  #locate(uri: string): Located | undefined {
    const unescaped = storedAddressOf(uri);
    if (unescaped === uri) return this.#locateExactly(uri);
    const readings = uri.startsWith('/') ? [unescaped, uri] : [uri, unescaped];
    const found = readings.flatMap((reading) => this.#locateExactly(reading) ?? []);
    return found.find(({ database, path }) => database.resources(path).length > 0) ?? found.at(0);
  }

  #locateExactly(uri: string): Located | undefined {
    const { databases } = this.#sources;
    const isRelativeFile = uri.split('/').includes('..');
    if (!optionValue(databases.options, 'withdb') || isRelativeFile) return undefined;
    if (optionValue(databases.options, 'defaultdb')) {
      const database = databases.find(databases.opened ?? '');
      const path = normalizePath(uri);
      if (database?.resources(path).length) return { database, path };
    }
    const { database: name = '', path = '' } = splitAddress(uri) ?? {};
    const database = databases.find(name);
    return database && { database, path };
  }
}

function packageFile(files: SystemFiles, uri: string): Resource | undefined {
  return installedModules.first()?.file(files, uri);
}

function packageModules(files: SystemFiles, namespace: string): ModuleSource[] {
  return installedModules.first()?.modules(files, namespace) ?? [];
}
