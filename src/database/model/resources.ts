import { contentTypeOf } from '../../catalog/content-types.js';
import type { StoredResource } from '../../catalog/databases.js';
import { decodeValue } from '../../catalog/stored-value.js';
import type { Pre } from '../../table/node-table.js';
import { Binary } from '../../xdm/atomic/binary.js';
import { xs } from '../../xdm/atomic/types.js';
import { XNode } from '../../xdm/node.js';
import type { Sequence } from '../../xdm/sequence.js';
import { shared } from './metadata.js';
import type { Segment } from './segment.js';
import type { DocumentData, FileData, Metadata } from './steps.js';

export type DatabaseResource = DocumentResource | FileResource;

export class DocumentResource implements StoredResource {
  /** Ids ascend in document order. A replaced document keeps its id, and so its place. */
  readonly id: number;
  path: string;
  modified: number;
  /** The number of its latest change in the database's history. */
  sequence = 0;
  metadata: Metadata | undefined;

  /** @param index Its position among the segment's documents. */
  constructor(
    readonly segment: Segment,
    public index: number,
    [id, path, modified, , metadata]: DocumentData,
  ) {
    this.id = id;
    this.path = path;
    this.modified = modified;
    this.metadata = shared(metadata);
  }

  get type(): 'xml' {
    return 'xml';
  }

  get contentType(): string {
    return 'application/xml';
  }

  get root(): Pre {
    return this.segment.roots[this.index];
  }

  get size(): number {
    return this.segment.table.size[this.root];
  }

  content(): XNode {
    return new XNode(this.segment.table, this.root);
  }

  describe(): DocumentData {
    const { id, path, modified, sequence, metadata } = this;
    return metadata ? [id, path, modified, sequence, metadata] : [id, path, modified, sequence];
  }
}

/** A binary or a value. */
export class FileResource implements StoredResource {
  readonly id: number;
  readonly type: 'binary' | 'value';
  readonly record: number;
  readonly modified: number;
  path: string;
  /** The number of its latest change in the database's history. */
  sequence = 0;
  metadata: Metadata | undefined;
  /** Filled in once the log has been replayed. */
  bytes: Uint8Array = new Uint8Array(0);
  readonly #contentType: string | undefined;

  constructor(data: FileData) {
    this.id = data.id;
    this.type = data.type;
    this.record = data.record;
    this.modified = data.modified;
    this.path = data.path;
    this.metadata = data.metadata;
    this.#contentType = data.contentType;
  }

  get contentType(): string {
    if (this.type === 'value') return 'application/octet-stream';
    return this.#contentType ?? contentTypeOf(this.path);
  }

  get size(): number {
    return this.bytes.length;
  }

  content(): Sequence {
    return this.type === 'value'
      ? decodeValue(this.bytes)
      : new Binary(xs.base64Binary, this.bytes);
  }

  describe(): FileData {
    const { id, path, type, record, modified, sequence, metadata } = this;
    return { id, path, type, contentType: this.#contentType, record, modified, sequence, metadata };
  }
}

/** Documents in document order, then the others by path. */
export function compareResources(left: DatabaseResource, right: DatabaseResource): number {
  if (left.type === 'xml') return right.type === 'xml' ? left.id - right.id : -1;
  if (right.type === 'xml') return 1;
  return left.path < right.path ? -1 : 1;
}
