/** Changes a database in memory and notes the steps for its log. Callers have checked the paths. */
import type { Content, NewResource } from '../../catalog/operations.js';
import type { Provenance } from '../../formats/common/file-layout.js';
import { sourceOf } from '../../table/byte-chunks.js';
import { EditWriter } from '../../table/edit-writer.js';
import { insertedRows, type TableEdit } from '../../table/edit.js';
import { numberNodes } from '../../table/node-ids.js';
import type { NodeTable } from '../../table/node-table.js';
import { decodeTable, encodeTable, snapshotOf } from '../../table/snapshot.js';
import { PackedText } from '../../table/text-store.js';
import { applyEdits } from '../../table/apply-edits.js';
import { appendTrees, cloneTable, removeTrees } from '../../table/tree-edits.js';
import type { Change } from '../protocol/calls.js';
import { editedDocuments, type Database } from './database.js';
import { metadataOf } from './metadata.js';
import { needlessSnapshot } from './removals.js';
import { DocumentResource, FileResource, type DatabaseResource } from './resources.js';
import { weightOf, type Segment } from './segment.js';
import type { DocumentData, FileData, Metadata, SegmentData, Settings, Step } from './steps.js';

/** A document of up to this many bytes shares a table, since a record of its own would cost more. */
const SMALL_DOCUMENT = 1 << 16;
/** A shared table takes no more documents beyond this, which bounds the cost of editing one. */
const FULL_SEGMENT = { bytes: 1 << 20, documents: 2048 };

export class DatabaseEditor {
  readonly database: Database;
  readonly #report: (change: Change) => void;
  /** The tables of the snapshots that the next step refers to. */
  readonly #tables = new Map<number, NodeTable>();

  constructor(database: Database, report: (change: Change) => void) {
    this.database = database;
    this.#report = report;
  }

  configure(settings: Partial<Settings>): void {
    this.#perform({ type: 'settings', settings: { ...this.database.settings, ...settings } });
  }

  add(resource: NewResource): void {
    const id = this.database.nextResourceId++;
    const { path } = resource;
    const metadata = metadataOf(resource);
    if (resource.type === 'xml') this.#addDocument(resource.table, newDocument(id, path, metadata));
    else this.#addFile({ id, path, modified: Date.now(), metadata }, resource);
    this.#changed('put', path);
  }

  /** Puts other trees in the places of documents, with one edit for each table that they share. */
  replace(documents: ReadonlyMap<DocumentResource, Provenance & { table: NodeTable }>): void {
    const tables = new Map(Array.from(documents, ([document, { table }]) => [document, table]));
    const fits = ([{ segment }, table]: [DocumentResource, NodeTable]): boolean =>
      segment.packed && weightOf(table) <= SMALL_DOCUMENT;
    for (const [document, successor] of documents)
      this.setMetadata(document, metadataOf(successor));
    const replacements = [...tables].sort(([left], [right]) => left.id - right.id);
    const writers = new Map<Segment, EditWriter>();
    for (const [{ segment, root, size }, table] of replacements.filter(fits)) {
      const writer = writers.get(segment) ?? new EditWriter(segment.table);
      writers.set(segment, writer);
      writer.addTrees(table);
      writer.splice(-1, root, size);
    }
    for (const [segment, writer] of writers) this.#edit(segment, writer.finish());
    for (const [{ id }, table] of replacements.filter((each) => !fits(each))) {
      // Splitting a table makes new objects for the documents in it.
      this.#replaceWithOwnTable(this.database.paths.withId(id) as DocumentResource, table);
    }
    for (const { path } of tables.keys()) this.#changed('put', path);
  }

  /** It stays with the resource through edits, renames and copies, until that is replaced. */
  setMetadata(resource: DatabaseResource, metadata: Metadata | undefined): void {
    if (resource.metadata === metadata) return;
    this.#perform({ type: 'metadata', id: resource.id, metadata });
  }

  /** Applies a query's edit to one of the database's tables. */
  edit(segment: Segment, edit: TableEdit): void {
    for (const { path } of editedDocuments(segment, edit)) this.#changed('update', path);
    this.#edit(segment, edit);
  }

  /** @param quietly For resources whose path something else is taking over. */
  remove(resources: readonly DatabaseResource[], quietly = false): void {
    const bySegment = new Map<Segment, DocumentResource[]>();
    const files: FileResource[] = [];
    for (const resource of resources) {
      if (resource instanceof FileResource) files.push(resource);
      else if (bySegment.has(resource.segment)) bySegment.get(resource.segment)?.push(resource);
      else bySegment.set(resource.segment, [resource]);
      if (!quietly) this.#changed('delete', resource.path);
    }
    for (const [segment, documents] of bySegment) this.#removeDocuments(segment, documents);
    if (files.length === 0) return;
    for (const { record } of files) this.database.log.removedFiles.push(record);
    this.#perform({ type: 'remove-files', ids: files.map(({ id }) => id) });
  }

  rename(paths: ReadonlyMap<DatabaseResource, string>): void {
    for (const [resource, path] of paths) {
      this.#changed('delete', resource.path);
      this.#changed('put', path);
    }
    this.#perform({ type: 'rename', paths: Array.from(paths, ([{ id }, path]) => [id, path]) });
  }

  /** Fills an empty database with copies of all that `source` has, node ids included. */
  copyFrom(source: Database): void {
    const { database } = this;
    this.configure(source.settings);
    const added = source.segments.map((segment) => ({
      ...segment.describe(),
      record: this.#snapshot(cloneTable(segment.table)),
    }));
    this.#perform({ type: 'segments', at: 0, removed: 0, added });
    for (const file of source.files) {
      const data = file.describe();
      this.#addFile(data, { ...data, bytes: file.bytes });
    }
    this.#perform({ type: 'origins', ranges: source.origins.describe(source.tables()) });
    database.nextNodeId = source.nextNodeId;
    database.nextResourceId = source.nextResourceId;
  }

  #addDocument(table: NodeTable, document: DocumentData): void {
    const { segments } = this.database;
    const append = (data: SegmentData): void =>
      this.#perform({ type: 'segments', at: segments.length, removed: 0, added: [data] });
    if (weightOf(table) > SMALL_DOCUMENT) return append(this.#ownSegment(table, document));
    const last = segments.at(-1);
    if (!last || !hasRoom(last)) append({ packed: true, documents: [] });
    const segment = segments[segments.length - 1];
    this.#edit(segment, appendTrees(segment.table, [table]), { appended: [document] });
  }

  #replaceWithOwnTable(document: DocumentResource, table: NodeTable): void {
    const { id, path, metadata, segment, index } = document;
    const own = this.#ownSegment(table, newDocument(id, path, metadata));
    const before = this.#partOf(segment, 0, index);
    const after = this.#partOf(segment, index + 1, segment.documents.length);
    this.#replaceSegment(segment, [...before, own, ...after]);
  }

  #addFile(
    file: Omit<FileData, 'type' | 'record'>,
    { type, bytes, contentType }: Exclude<Content, { type: 'xml' }>,
  ): void {
    // The caller may be on this thread, and go on to change its bytes.
    const copy = new Uint8Array(bytes);
    const record = this.database.log.addRecord(sourceOf([copy]));
    this.#perform({ type: 'add-file', file: { ...file, type, contentType, record } });
    (this.database.paths.withId(file.id) as FileResource).bytes = copy;
  }

  #removeDocuments(segment: Segment, documents: readonly DocumentResource[]): void {
    if (documents.length === segment.documents.length) return this.#replaceSegment(segment, []);
    const roots = documents.map(({ root }) => root);
    this.#edit(segment, removeTrees(segment.table, roots), {
      removed: documents.map(({ id }) => id),
    });
  }

  #edit(
    segment: Segment,
    edit: TableEdit,
    documents: { appended?: DocumentData[]; removed?: number[] } = {},
  ): void {
    const { database } = this;
    if (!segment.edited && segment.record !== undefined)
      database.log.preserveRecord(segment.record);
    const firstId = this.#allotNodeIds(insertedRows(edit));
    const position = database.segments.lastIndexOf(segment);
    this.#perform({ type: 'edit', segment: position, edit: { ...edit, firstId }, ...documents });
  }

  /** Gives the first of `count` new ids. */
  #allotNodeIds(count: number): number {
    const { origins, nextNodeId } = this.database;
    if (count > 0 && !origins.isLastOwn) {
      this.#perform({ type: 'origins', ranges: [[nextNodeId, origins.own]] });
    }
    this.database.nextNodeId += count;
    return nextNodeId;
  }

  #ownSegment(source: NodeTable, document: DocumentData): SegmentData {
    // Constructed nodes keep their text in pieces; a stored table has it packed.
    const table = source.text instanceof PackedText ? source : decodeTable(encodeTable(source));
    this.database.log.hasBorrowedTable = true;
    numberNodes(table, this.#allotNodeIds(table.length));
    return { record: this.#snapshot(table), packed: false, documents: [document] };
  }

  /** A new segment with the documents from `start` up to `end`, if there are any. */
  #partOf(segment: Segment, start: number, end: number): SegmentData[] {
    if (start === end) return [];
    const table = cloneTable(segment.table);
    const others = segment.roots.filter((_, index) => index < start || index >= end);
    applyEdits(table, [removeTrees(table, others)]);
    const documents = segment.describe().documents.slice(start, end);
    return [{ record: this.#snapshot(table), packed: true, documents }];
  }

  #replaceSegment(segment: Segment, added: SegmentData[]): void {
    // Only a checkpoint can give back the room that the old snapshot and its edits take.
    this.database.log.mustFold = true;
    this.database.log.removedSnapshots.push(...needlessSnapshot(segment));
    const at = this.database.segments.indexOf(segment);
    this.#perform({ type: 'segments', at, removed: 1, added });
  }

  #snapshot(table: NodeTable): number {
    const record = this.database.log.addRecord(snapshotOf(table));
    this.#tables.set(record, table);
    return record;
  }

  #perform(step: Step): void {
    const timed = { ...step, time: Date.now() };
    this.database.apply(timed, (record) => this.#tables.get(record) as NodeTable);
    this.database.settle();
    this.database.log.pendingSteps.push(timed);
    this.#tables.clear();
  }

  #changed(kind: Change['kind'], path: string): void {
    this.#report({ database: this.database.name, path, kind });
  }
}

function newDocument(id: number, path: string, metadata: Metadata | undefined): DocumentData {
  return metadata ? [id, path, Date.now(), null, metadata] : [id, path, Date.now()];
}

function hasRoom({ packed, table, documents }: Segment): boolean {
  return (
    packed && weightOf(table) < FULL_SEGMENT.bytes && documents.length < FULL_SEGMENT.documents
  );
}
