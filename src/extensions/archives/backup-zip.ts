/** A database as a zip of ordinary files. A backup's has a manifest too, and can be read back. */
import {
  checkDatabaseName,
  decodeValue,
  DEFAULT_LAYOUT,
  documentInput,
  DocumentResource,
  ELEMENT,
  indexOptions,
  joinBytes,
  load,
  parseOption,
  parseXmlFragment,
  resourcePath,
  TEXT,
  withDistinctPaths,
  XyliteError,
  type BackupSummary,
  type Database,
  type DatabaseResource,
  type Loaded,
  type NewResource,
  type Operation,
  type OptionValues,
  type Provenance,
} from '../../interface/index.js';
import { ZipExporter } from './containers/zip-exporter.js';
import { inExportOrder } from './export-order.js';
import { inOwnFormat } from './own-format.js';

const MANIFEST = 'xylite-backup.json';
const MANIFEST_FORMAT = 1;
const PORTION = 1 << 22;

interface Manifest {
  readonly format: number;
  readonly database: string;
  readonly created: string;
  readonly comment: string;
  readonly options: OptionValues;
  readonly resources: readonly ManifestEntry[];
}

/** It has the layout of a document that is not XML. That of XML is read from its file. */
interface ManifestEntry extends Provenance {
  readonly path: string;
  /** Its name in the zip, where another file has its path. */
  readonly file?: string;
  /** A fragment is a document without exactly one root element. */
  readonly type: 'xml' | 'fragment' | 'binary' | 'value';
  readonly contentType?: string;
}

export function zipOf(database: Database, backup?: BackupSummary): Blob {
  const output = new BlobWriter();
  const zip = new ZipExporter((chunk) => output.write(chunk));
  const files = withDistinctPaths(database.resources(), backup ? [MANIFEST] : []);
  for (const [file, resource] of inExportOrder(files)) {
    if (resource instanceof DocumentResource)
      addDocument(zip, file, resource, backup !== undefined);
    else zip.addBinary(file, resource.bytes);
  }
  if (backup) {
    const manifest: Manifest = {
      format: MANIFEST_FORMAT,
      database: backup.database,
      created: new Date(backup.created).toISOString(),
      comment: backup.comment,
      options: database.options,
      resources: Array.from(files, ([file, resource]) => manifestEntry(file, resource)),
    };
    zip.addBinary(MANIFEST, new TextEncoder().encode(JSON.stringify(manifest, undefined, 2)));
  }
  zip.end();
  return output.finish('application/zip');
}

/** What came out of an archive goes back as it came, so that the archive is what it was. */
function addDocument(
  zip: ZipExporter,
  file: string,
  resource: DocumentResource,
  isBackup: boolean,
): void {
  const { layout, entry }: Provenance = resource.metadata ?? {};
  const document = resource.content();
  if (layout?.format === undefined) {
    const isExact = isBackup || entry !== undefined;
    zip.addDocument(
      file,
      document,
      layout && (isExact ? layout : { ...DEFAULT_LAYOUT, ...layout }),
    );
    return;
  }
  const own = entry && !isBackup ? inOwnFormat(document, layout) : undefined;
  if (own) zip.addBinary(file, own.bytes, own.comment);
  else zip.addDocument(file, document);
}

/** Hands bytes to the browser, which may keep them on disk, in portions worth a message. */
class BlobWriter {
  readonly #blobs: Blob[] = [];
  #chunks: Uint8Array[] = [];
  #length = 0;

  write(chunk: Uint8Array): void {
    this.#chunks.push(chunk);
    this.#length += chunk.length;
    if (this.#length >= PORTION) this.#flush();
  }

  finish(type: string): Blob {
    this.#flush();
    return new Blob(this.#blobs, { type });
  }

  #flush(): void {
    this.#blobs.push(new Blob([joinBytes(this.#chunks)]));
    this.#chunks = [];
    this.#length = 0;
  }
}

function manifestEntry(file: string, resource: DatabaseResource): ManifestEntry {
  const { layout, entry }: Provenance = resource.metadata ?? {};
  const names = {
    path: resource.path,
    file: file === resource.path ? undefined : file,
    entry,
    layout: layout?.format === undefined ? undefined : layout,
  };
  if (!(resource instanceof DocumentResource)) {
    return { ...names, type: resource.type, contentType: resource.describe().contentType };
  }
  const roots = resource
    .content()
    .children()
    .filter(({ kind }) => kind === ELEMENT || kind === TEXT);
  return { ...names, type: roots.length === 1 && roots[0].kind === ELEMENT ? 'xml' : 'fragment' };
}

/** The operation that makes a database from a backup's zip. */
export function restoration(zip: Uint8Array, name: string | undefined): Operation {
  // No file name matches the filter, so the manifest alone decides what is a document.
  const entries = load(zip, {
    format: 'zip',
    path: 'backup.zip',
    archivePrefix: '',
    createFilter: '/',
  });
  // Packing an unpacked backup again often puts a folder around it.
  const outermost = entries
    .filter(({ path }) => `/${path}`.endsWith(`/${MANIFEST}`))
    .sort((left, right) => left.path.length - right.path.length)
    .at(0);
  const manifest = readManifest(outermost);
  const folder = outermost?.path.slice(0, -MANIFEST.length) ?? '';
  const files = new Map(entries.map((entry) => [entry.path, entry]));
  const resources = manifest.resources.map((entry) => ({
    ...resourceOf(entry, files.get(folder + (entry.file ?? entry.path))),
    ...provenanceOf(entry),
  }));
  const options = Object.entries(indexOptions(manifest.options)).map(
    ([option, value]) => [option, parseOption(option, String(value))] as const,
  );
  const database = checkDatabaseName(name ?? manifest.database);
  return { name: 'create', database, resources, options: Object.fromEntries(options) };
}

function readManifest(entry: Loaded | undefined): Manifest {
  if (entry?.type !== 'binary') {
    throw notABackup(`it has no ${MANIFEST}. To load the files of any other zip, use put`);
  }
  let manifest: Partial<Manifest> | null;
  try {
    manifest = JSON.parse(new TextDecoder().decode(entry.bytes)) as Partial<Manifest> | null;
  } catch {
    throw notABackup(`${MANIFEST} is no JSON`);
  }
  if (manifest?.format !== MANIFEST_FORMAT) throw notABackup('its format is of a newer Xylite');
  const hasPath = (each: Partial<ManifestEntry> | null): boolean => typeof each?.path === 'string';
  if (!Array.isArray(manifest.resources) || !manifest.resources.every(hasPath)) {
    throw notABackup(`${MANIFEST} has no proper list of resources`);
  }
  return { ...(manifest as Manifest), options: manifest.options ?? {} };
}

function resourceOf(
  { path: listed, type, contentType }: ManifestEntry,
  file?: Loaded,
): NewResource {
  const path = resourcePath(listed);
  if (!file) throw notABackup(`'${path}' is missing`);
  if (file.type === 'xml') return { type: 'xml', path, table: file.table, layout: file.layout };
  if (type === 'xml') {
    const input = documentInput('xml', { path, size: file.bytes.length, warn: () => undefined });
    input.write(file.bytes);
    return { type, path, table: input.end(), layout: input.layout() };
  }
  if (type === 'fragment') {
    return { type: 'xml', path, table: parseXmlFragment(file.bytes, { uri: path }).table };
  }
  // A value that cannot be read must fail now, and not when it is asked for.
  if (type === 'value') decodeValue(file.bytes);
  return { type: type === 'value' ? type : 'binary', path, bytes: file.bytes, contentType };
}

function provenanceOf({ layout, entry }: ManifestEntry): Provenance {
  const isEntry = typeof entry?.[0] === 'string' && typeof entry[1] === 'number';
  return { ...(typeof layout?.format === 'string' && { layout }), ...(isEntry && { entry }) };
}

function notABackup(reason: string): XyliteError {
  return new XyliteError('xylite:backup', `The zip cannot be restored: ${reason}.`);
}
