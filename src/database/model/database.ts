import type { StoredDatabase } from '../../catalog/databases.js';
import type { OptionValues } from '../../catalog/options.js';
import type { BackupDetails } from '../../storage/storage.js';
import { isSplice } from '../../table/edit.js';
import { rowOfId } from '../../table/node-ids.js';
import type { IndexKind, NodeTable } from '../../table/node-table.js';
import { emptyTable } from '../../table/tree-edits.js';
import { NodeRows, nodesOfRuns } from '../../xdm/node-rows.js';
import { XNode } from '../../xdm/node.js';
import { sequenceOf, type Sequence } from '../../xdm/sequence.js';
import { DatabaseLog } from './database-log.js';
import { History } from './history.js';
import { shared } from './metadata.js';
import { NodeOrigins } from './node-origins.js';
import { ResourcePaths } from './resource-paths.js';
import { DocumentResource, FileResource, type DatabaseResource } from './resources.js';
import { Segment } from './segment.js';
import type { DocumentData, Settings, Step, TimedStep } from './steps.js';

type StepOf<Type extends Step['type']> = Extract<TimedStep, { type: Type }>;

/** Gives the table that a snapshot record holds. */
export type TableSource = (record: number) => NodeTable;

/**
 * A database in memory. `apply` is the only way to change its content, whether the step is new or
 * comes from the log, so memory and storage cannot come to mean different things.
 */
export class Database implements StoredDatabase {
  readonly segments: Segment[] = [];
  readonly files = new Set<FileResource>();
  readonly paths = new ResourcePaths();
  readonly log = new DatabaseLog();
  readonly history = new History();
  readonly origins: NodeOrigins;
  /** The workspaces that are using it. It is changed only while there is just one. */
  readonly holders = new Set<object>();
  backup: BackupDetails | undefined;
  settings: Settings = { options: {}, droppedIndexes: [], created: 0, inputPath: '' };
  droppedIndexes: ReadonlySet<IndexKind> = new Set();
  modified = 0;
  nextNodeId = 0;
  nextResourceId = 0;
  readonly #unsettled = new Set<Segment>();
  #allDocuments: Sequence;
  #allResources: DatabaseResource[] | undefined;

  /** @param id Its epoch: sequence numbers can be compared only under the same one. */
  constructor(
    readonly id: string,
    public name: string,
  ) {
    this.origins = new NodeOrigins(id);
  }

  get version(): string {
    return `${this.id}.${this.log.position}`;
  }

  get options(): OptionValues {
    return this.settings.options;
  }

  tables(): NodeTable[] {
    return this.segments.map(({ table }) => table);
  }

  documents(path = ''): Sequence {
    if (path !== '') return documentNodes(this.resources(path));
    return (this.#allDocuments ??= nodesOfRuns(
      this.segments.map(({ table, roots }) => new NodeRows(table, roots, 0, roots.length)),
    ));
  }

  resources(path = ''): readonly DatabaseResource[] {
    return path === '' ? (this.#allResources ??= this.paths.select('')) : this.paths.select(path);
  }

  resourcesAt(path: string): readonly DatabaseResource[] {
    return this.paths.at(path);
  }

  nodeById(id: number): XNode | undefined {
    for (const { table } of this.segments) {
      const pre = rowOfId(table, id);
      if (pre >= 0) return new XNode(table, pre);
    }
    return undefined;
  }

  /** After the last of a run of steps, `settle` must be called. */
  apply(step: TimedStep, tables: TableSource): void {
    this.#allDocuments = this.#allResources = undefined;
    this.modified = step.time;
    this.#change(step, tables);
    this.history.trim(this.paths.size);
  }

  /** Makes the edits that `apply` has put off. */
  settle(): void {
    for (const segment of this.#unsettled) segment.settle();
    this.#unsettled.clear();
  }

  #change(step: TimedStep, tables: TableSource): void {
    switch (step.type) {
      case 'settings':
        this.settings = step.settings;
        this.droppedIndexes = new Set(step.settings.droppedIndexes);
        return;
      case 'segments':
        return this.#spliceSegments(step, tables);
      case 'edit':
        return this.#edit(step);
      case 'add-file': {
        const file = new FileResource(step.file);
        this.files.add(file);
        return this.#enter(file, step.file.sequence);
      }
      case 'remove-files':
        return step.ids.forEach((id) => this.#removeFile(id));
      case 'rename':
        return step.paths.forEach(([id, path]) => this.#rename(id, path));
      case 'metadata': {
        const resource = this.paths.withId(step.id);
        resource.metadata = shared(step.metadata);
        return this.#noteChanged(resource);
      }
      case 'history':
        return this.history.restore(step.history);
      case 'origins':
        return this.origins.add(step.ranges);
      default:
        throw new RangeError(`Unknown step ${JSON.stringify(step satisfies never)}.`);
    }
  }

  #spliceSegments({ at, removed, added }: StepOf<'segments'>, tables: TableSource): void {
    const [gone, following] = [this.segments.splice(at, removed), this.segments.splice(at)];
    const former = gone.flatMap(({ documents }) => documents);
    for (const document of former) this.paths.remove(document);
    for (const data of added) {
      const table = data.record === undefined ? emptyTable() : tables(data.record);
      const segment = new Segment(this, table, data);
      this.#addDocuments(segment, data.documents);
      this.segments.push(segment);
    }
    // Only now, since splitting a table brings its documents back.
    for (const { path } of former) this.#noteLeft(path);
    for (const segment of following) this.segments.push(segment);
    // Document order between tables is that of their `order`, which a new table has the highest of.
    for (const { table } of this.segments.slice(at)) table.order = emptyTable().order;
  }

  #edit({ segment: position, edit, appended, removed, time }: StepOf<'edit'>): void {
    const segment = this.segments[position];
    if (!appended && !removed) {
      segment.needsRowsForReplay = segment.packed;
      for (const document of editedDocuments(segment, edit)) {
        document.modified = time;
        this.#noteChanged(document);
      }
    }
    segment.edit(edit);
    this.#unsettled.add(segment);
    if (appended) this.#addDocuments(segment, appended);
    if (removed) {
      const gone = new Set(removed.map((id) => this.paths.withId(id)));
      for (const document of gone) this.#leave(document);
      segment.documents = segment.documents.filter((document) => !gone.has(document));
      segment.documents.forEach((document, index) => (document.index = index));
    }
  }

  #addDocuments(segment: Segment, documents: readonly DocumentData[]): void {
    for (const data of documents) {
      const document = new DocumentResource(segment, segment.documents.length, data);
      segment.documents.push(document);
      const [, , , sequence] = data;
      this.#enter(document, sequence ?? undefined);
    }
  }

  #removeFile(id: number): void {
    const file = this.paths.withId(id) as FileResource;
    this.files.delete(file);
    this.#leave(file);
  }

  #rename(id: number, path: string): void {
    const resource = this.paths.withId(id);
    this.#leave(resource);
    resource.path = path;
    this.#enter(resource);
  }

  #enter(resource: DatabaseResource, keptSequence?: number): void {
    this.paths.add(resource);
    resource.sequence = this.history.notePresent(resource.path, keptSequence);
  }

  #leave(resource: DatabaseResource): void {
    this.paths.remove(resource);
    this.#noteLeft(resource.path);
  }

  #noteChanged(resource: DatabaseResource): void {
    resource.sequence = this.history.notePresent(resource.path);
  }

  #noteLeft(path: string): void {
    if (!this.paths.has(path)) this.history.noteAbsent(path);
  }
}

/** The documents that an edit is about to change or replace. */
export function editedDocuments(
  segment: Segment,
  edit: StepOf<'edit'>['edit'],
): Set<DocumentResource> {
  if (!segment.packed) return new Set(segment.documents);
  const rows = edit.steps.map((step) =>
    isSplice(step) && step.parent >= 0 ? step.parent : step.at,
  );
  return new Set(rows.map((row) => segment.documentAt(row)));
}

function documentNodes(resources: readonly DatabaseResource[]): Sequence {
  const documents = resources.filter((resource) => resource instanceof DocumentResource);
  return sequenceOf(documents.map((document) => document.content()));
}
