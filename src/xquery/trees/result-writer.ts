import type { Output } from '../../formats/common/output.js';
import { writeBasexMethod } from '../../formats/serialize/basex-method.js';
import { MarkupBuilder } from '../../formats/serialize/markup-builder.js';
import type { Settings } from '../../formats/serialize/settings.js';
import type { NodeKind } from '../../table/kinds.js';
import type { NameId } from '../../table/names.js';
import type { NamespaceBinding } from '../../table/node-table.js';
import type { Sequence } from '../../xdm/sequence.js';
import type { Inheritance } from './element-namespaces.js';
import { TreeWriter } from './tree-writer.js';

/**
 * Serializes a query's result while it is computed, so that its elements are never built. What is
 * written outside any element is an item of the result, and not content.
 */
export class ResultWriter extends TreeWriter {
  #hasItem = false;

  /** The settings must be such that `writesPlainItems` holds. */
  constructor(
    private readonly settings: Settings,
    private readonly output: Output,
  ) {
    super(new MarkupBuilder(output));
  }

  override startElement(
    name: NameId,
    declared: readonly NamespaceBinding[],
    inherits: Inheritance,
  ): void {
    if (this.builder.open < 0) this.#startItem();
    super.startElement(name, declared, inherits);
  }

  override leaf(kind: NodeKind, name: NameId, value: string): void {
    if (this.builder.open < 0) this.#startItem();
    super.leaf(kind, name, value);
  }

  override content(value: Sequence): void {
    if (this.builder.open >= 0) {
      super.content(value);
    } else if (value !== undefined) {
      this.#startItem();
      writeBasexMethod(value, this.settings, this.output);
    }
  }

  #startItem(): void {
    if (this.#hasItem) this.output.text += this.settings.get('item-separator') ?? '\n';
    this.#hasItem = true;
  }
}
