/** Reading what has changed, and resources together with their versions. */
import { contentTypeOf } from '../../catalog/content-types.js';
import { directoryOf, normalizePath } from '../../catalog/names.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { joinBytes } from '../../formats/common/bytes.js';
import type { FileLayout, Provenance } from '../../formats/common/file-layout.js';
import { hasOneRoot, serializeDocument } from '../../formats/export.js';
import { DEFAULT_LAYOUT, writeAsItCame } from '../../formats/file/write-file.js';
import { extensionOf } from '../../formats/format-readers.js';
import { bytesOf } from '../../formats/load.js';
import type { XNode } from '../../xdm/node.js';
import type { Handlers } from '../host/extension.js';
import type { Database } from '../model/database.js';
import { DocumentResource, type DatabaseResource } from '../model/resources.js';
import { pointIn, sequenceAt, versionAt } from '../model/versions.js';
import type { ContentOptions, Feed, FeedOptions, ResourceSnapshot } from '../protocol/versions.js';
import { reading } from './resources.js';

type Content = Pick<ResourceSnapshot, 'bytes' | 'options'>;

function feedOf(database: Database, { since = '', prefix = '' }: FeedOptions): Feed {
  const { history } = database;
  const [epoch, digits] = since.split('-');
  const from = Number(digits);
  const continues = epoch === database.id && from >= history.horizon && from <= history.sequence;
  const root = normalizePath(prefix);
  const candidates = (continues && history.pathsSince(from)) || [
    ...database.resources(root).map(({ path }) => path),
    ...(continues ? history.tombstones.keys() : []),
  ];
  const changes = [...new Set(candidates)]
    .filter((path) => path === root || path.startsWith(directoryOf(root)))
    .map((path) => ({ path, at: history.tombstones.get(path) ?? sequenceAt(database, path) }))
    .filter(({ at }) => !continues || at > from)
    .sort((left, right) => left.at - right.at)
    .map(({ path }) => ({
      path,
      version: versionAt(database, path),
      deleted: !database.paths.has(path),
    }));
  return { changes, cursor: pointIn(database, history.sequence), complete: !continues };
}

function documentContent(document: XNode, given: FileLayout): Content {
  const parts: Uint8Array[] = [];
  const layout = writeAsItCame(document, given, (part) => parts.push(part), true);
  const { format, encoding, options } = layout;
  const own = format ? { format, encoding, [extensionOf(format)]: options } : { format: 'xml' };
  return { bytes: joinBytes(parts), options: own as ContentOptions };
}

export function fileContentOf(resource: DatabaseResource): Content {
  if (!(resource instanceof DocumentResource)) {
    const { type, contentType, path, bytes } = resource;
    const hasOwnType = type === 'binary' && contentType !== contentTypeOf(path);
    const options = { format: type, ...(hasOwnType && { mediaType: contentType }) };
    return { bytes: new Uint8Array(bytes), options };
  }
  const document = resource.content();
  if (!hasOneRoot(document)) {
    const bytes = bytesOf(serializeDocument(document));
    return { bytes, options: { format: 'xml', fragment: true } };
  }
  const { layout = DEFAULT_LAYOUT }: Provenance = resource.metadata ?? {};
  try {
    return documentContent(document, layout);
  } catch (error) {
    // An update has added what the document's own format cannot hold.
    if (!(error instanceof XyliteError && error.code === 'xylite:file')) throw error;
    return documentContent(document, DEFAULT_LAYOUT);
  }
}

function snapshotAt(database: Database | undefined, path: string): ResourceSnapshot | undefined {
  const version = versionAt(database, path);
  if (!database || !version) return undefined;
  const [resource, ...others] = database.resourcesAt(path);
  const { contentType } = resource;
  const modified = new Date(resource.modified);
  return {
    path,
    version,
    contentType,
    modified,
    count: others.length + 1,
    ...fileContentOf(resource),
  };
}

export const feedCalls = {
  changes: (host, request, control) =>
    reading(host, request, control, (database) =>
      database ? feedOf(database, request) : { changes: [], cursor: '', complete: true },
    ),
  version: (host, request, control) =>
    reading(host, request, control, (database) => versionAt(database, normalizePath(request.path))),
  read: (host, request, control) =>
    reading(host, request, control, (database) =>
      request.paths.map((path) => snapshotAt(database, normalizePath(path))),
    ),
} satisfies Partial<Handlers>;
