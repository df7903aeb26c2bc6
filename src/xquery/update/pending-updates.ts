import { XyliteError } from '../../errors/xylite-error.js';
import { applyEdits } from '../../table/apply-edits.js';
import type { TableEdit } from '../../table/edit.js';
import type { NodeTable } from '../../table/node-table.js';
import { describeValue } from '../../xdm/atomize.js';
import { mapNestedItems } from '../../xdm/map-nested-items.js';
import { XNode } from '../../xdm/node.js';
import { concatenate } from '../../xdm/sequence-concat.js';
import type { Sequence } from '../../xdm/sequence.js';
import { checkLength } from '../../xdm/size-limits.js';
import { ContextKey, type DynamicContext } from '../context/dynamic-context.js';
import { copyNode } from './copy-node.js';
import { GeneratedPrefixes } from './generated-prefixes.js';
import { NamespacesByTable } from './in-scope-namespaces.js';
import { checkAttributes, groupUpdates } from './node-updates.js';
import { planEdit } from './plan-edit.js';
import type { Primitive } from './primitives.js';

/** A change beyond nodes, such as `db:add`. The layer that adds it carries it out. */
export interface PendingOperation {
  /** The function that asked for it, with its prefix. */
  readonly name: string;
  /** For a change to the system's files: writes it, when the query has ended. */
  perform?(): void;
}

export interface FinishedUpdates {
  readonly edits: Map<NodeTable, TableEdit>;
  readonly operations: readonly PendingOperation[];
  /** What `update:output` was given, as it was before the updates. */
  readonly output: Sequence;
}

/** How far a list had come. */
interface UpdateMark {
  readonly primitiveCount: number;
  readonly operationCount: number;
  readonly output: Sequence;
}

/** The pending update list of a query, or of a `modify` clause. */
export class PendingUpdates {
  readonly scopes = new NamespacesByTable();
  readonly prefixes = new GeneratedPrefixes();
  readonly #primitives: Primitive[] = [];
  readonly #operations: PendingOperation[] = [];
  #output: Sequence = undefined;
  readonly #copies: readonly NodeTable[] | undefined;

  /** @param copies For a `modify` clause, the only tables that it may change. */
  constructor(copies?: readonly NodeTable[]) {
    this.#copies = copies;
  }

  get output(): Sequence {
    return this.#output;
  }

  get primitives(): readonly Primitive[] {
    return this.#primitives;
  }

  get operations(): readonly PendingOperation[] {
    return this.#operations;
  }

  add(primitive: Primitive): void {
    if (this.#copies && !this.#copies.includes(primitive.target.table)) {
      throw new XyliteError(
        'XUDY0014',
        `Only copied nodes can be changed here, and ${describeValue(primitive.target)} is not one.`,
      );
    }
    checkLength(this.#primitives.push(primitive));
  }

  addOperation(operation: PendingOperation): void {
    this.refuseInCopy(operation.name);
    this.#operations.push(operation);
  }

  addOutput(value: Sequence): void {
    this.refuseInCopy('update:output');
    this.#output = concatenate(this.#output, value);
  }

  clearOutput(): void {
    this.#output = undefined;
  }

  mark(): UpdateMark {
    return {
      primitiveCount: this.#primitives.length,
      operationCount: this.#operations.length,
      output: this.#output,
    };
  }

  /** Runs the body of a `try`. If it fails, or its updates conflict, all since the mark are taken back. */
  attempt<T>({ primitiveCount, operationCount, output }: UpdateMark, job: () => T): T {
    try {
      const result = job();
      if (this.#primitives.length > primitiveCount + 1) {
        groupUpdates(this.#primitives.slice(primitiveCount));
      }
      return result;
    } catch (error) {
      // Anything else only interrupts the body.
      if (!(error instanceof Error)) throw error;
      this.#primitives.length = primitiveCount;
      this.#operations.length = operationCount;
      this.#output = output;
      throw error;
    }
  }

  /** Checks the list and works out its edits. It changes nothing, so it may fail or be cancelled. */
  finish(): FinishedUpdates {
    const edits = new Map<NodeTable, TableEdit>();
    for (const [table, updates] of groupUpdates(this.#primitives)) {
      checkAttributes(table, updates);
      const edit = planEdit(table, updates, this.scopes);
      if (edit.steps.length > 0) edits.set(table, edit);
    }
    return { edits, operations: this.#operations, output: this.detach(this.#output) };
  }

  /** The value with a copy in the place of each node that the updates might move or change. */
  detach(value: Sequence): Sequence {
    const changesDatabases = this.#operations.length > 0;
    if (value === undefined || (this.#primitives.length === 0 && !changesDatabases)) return value;
    const edited = new Set(this.#primitives.map(({ target }) => target.table));
    return mapNestedItems(value, (item) => {
      if (!(item instanceof XNode)) return item;
      const mayChange = edited.has(item.table) || (changesDatabases && item.table.owner);
      return mayChange ? copyNode(item) : item;
    });
  }

  /** Throws if this is the list of a `modify` clause, which may change nothing but its copies. */
  refuseInCopy(name: string): void {
    if (!this.#copies) return;
    throw new XyliteError(
      name === 'fn:put' ? 'XUDY0037' : 'basex:update',
      `${name} cannot be called while a copy is being modified.`,
    );
  }
}

export const pendingUpdates = new ContextKey(() => new PendingUpdates());

/** Applies a query's node updates in place, and returns its result followed by its output. */
export function applyPendingUpdates(context: DynamicContext, result: Sequence): Sequence {
  const pending = context.peek(pendingUpdates);
  if (!pending) return result;
  const { edits, output } = pending.finish();
  const value = concatenate(pending.detach(result), output);
  for (const [table, edit] of edits) applyEdits(table, [edit]);
  return value;
}
