import type { Sequence, XNode } from '../../../interface/index.js';
import { InScopeBindings, NamespaceContext } from './namespace-context.js';
import { OutputWriter, type WriterShare } from './output-writer.js';

const FIRST_CAPACITY = 64;
/** A table with more rows takes no new tree, so that it can be freed when its nodes are. */
const FULL_TABLE = 4096;

/** Temporary trees share tables, since allocating columns costs far more than a small tree. */
export class OutputPool implements WriterShare {
  readonly noNamespaces = new NamespaceContext();
  readonly bindings = new InScopeBindings();
  readonly #idle: OutputWriter[] = [];

  constructor(readonly recovers: boolean) {}

  /** A writer that fails is not given back. */
  take(): OutputWriter {
    return this.#idle.pop() ?? this.fresh();
  }

  /** One with a table of its own, for a final result. */
  fresh(): OutputWriter {
    return new OutputWriter(this, FIRST_CAPACITY);
  }

  /** Takes a writer back, and gives what was written to it. */
  finish(writer: OutputWriter): Sequence {
    const isFull = writer.builder.table.length >= FULL_TABLE;
    this.#idle.push(isFull ? new OutputWriter(this, FULL_TABLE + FIRST_CAPACITY) : writer);
    return writer.take();
  }

  collect(write: (writer: OutputWriter) => void): Sequence {
    const writer = this.take();
    write(writer);
    return this.finish(writer);
  }

  /** A document node with the value for its content. */
  document(content: Sequence, baseUri: string | undefined, writer = this.take()): XNode {
    writer.openDocument(baseUri);
    writer.content(content);
    writer.close();
    return this.finish(writer) as XNode;
  }
}
