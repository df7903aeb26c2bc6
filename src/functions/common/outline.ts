/** Writes the small XML reports that built-ins return. */
import { ATTRIBUTE, DOCUMENT, ELEMENT, NAMESPACE, TEXT } from '../../table/kinds.js';
import { names } from '../../table/names.js';
import { inScopeBindings } from '../../table/namespaces.js';
import { TableBuilder } from '../../table/table-builder.js';
import { LooseText } from '../../table/text-store.js';
import { XNode } from '../../xdm/node.js';

/** An attribute whose value is `undefined` is left out. */
export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

export type Content = Outline | XNode | string | undefined | readonly Content[];

/** An element that is not a node yet. */
export class Outline {
  constructor(
    readonly name: string,
    readonly attributes: Attributes,
    readonly content: Content,
  ) {}

  /** `uri` is the namespace of the root's prefix, the only one that names may have. */
  toNode(uri?: string): XNode {
    const builder = new TableBuilder(new LooseText());
    write(builder, this, uri ?? '');
    const table = builder.finish();
    if (uri !== undefined) table.namespaces.set(0, [{ prefix: this.name.split(':')[0], uri }]);
    return new XNode(table, 0);
  }
}

export function element(name: string, attributes: Attributes = {}, ...content: Content[]): Outline {
  return new Outline(name, attributes, content);
}

function write(builder: TableBuilder, content: Content, uri: string): void {
  if (typeof content === 'string') {
    builder.text(content);
  } else if (content instanceof XNode) {
    copy(builder, content);
  } else if (content instanceof Outline) {
    const [local, prefix] = content.name.split(':').reverse();
    builder.startElement(names.intern(ELEMENT, local, prefix ? uri : '', prefix));
    for (const [name, value] of Object.entries(content.attributes)) {
      if (value !== undefined) builder.attribute(names.intern(ATTRIBUTE, name), String(value));
    }
    write(builder, content.content, uri);
    builder.end();
  } else {
    for (const part of content ?? []) write(builder, part, uri);
  }
}

function copy(builder: TableBuilder, node: XNode): void {
  const { kind, table, pre } = node;
  if (kind === DOCUMENT) {
    for (const child of node.children()) copy(builder, child);
  } else if (kind === TEXT || kind === ATTRIBUTE || kind === NAMESPACE) {
    builder.text(node.stringValue());
  } else {
    const row = builder.copyRows(table, pre);
    const bindings = inScopeBindings(table, pre);
    if (kind === ELEMENT && bindings.length > 0) builder.table.namespaces.set(row, bindings);
  }
}
