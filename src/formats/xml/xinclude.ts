import { tick } from '../../errors/watchdog.js';
import { ATTRIBUTE, DOCUMENT, ELEMENT, TEXT } from '../../table/kinds.js';
import { names, XML_NAMESPACE } from '../../table/names.js';
import { inScopeNamespaces } from '../../table/namespaces.js';
import type { NamespaceBinding, NodeTable, Pre } from '../../table/node-table.js';
import { TableBuilder } from '../../table/table-builder.js';
import { attributeValue } from '../../xdm/attribute-value.js';
import { XNode } from '../../xdm/node.js';
import { childElements } from '../common/child-elements.js';
import { decodeText } from '../common/decode.js';
import type { XmlOptions } from '../options/load-options.js';
import { findIllegalCharacter } from '../common/xml-characters.js';
import { addressBeside, lookUp } from './catalog.js';
import type { Entities } from './entities.js';
import { findSibling } from './siblings.js';
import { illegalCharacter, malformed } from './xml-errors.js';

const XINCLUDE_NAMESPACE = 'http://www.w3.org/2001/XInclude';

export interface IncludeContext {
  readonly options: XmlOptions;
  /** Bounds includes as it does entities: in growth, in nesting, and against circles. */
  readonly entities: Entities;
  parse(content: string | Uint8Array, address: string): NodeTable;
}

function isXinclude(table: NodeTable, row: Pre, local: string): boolean {
  const name = names.get(table.name[row]);
  return name.uri === XINCLUDE_NAMESPACE && name.kind === ELEMENT && name.local === local;
}

export function hasIncludes(table: NodeTable): boolean {
  const declaresXinclude = table.namespaces.values.some((bindings) =>
    bindings.some(({ uri }) => uri === XINCLUDE_NAMESPACE),
  );
  for (let row = 0; declaresXinclude && row < table.length; row++) {
    if (isXinclude(table, row, 'include')) return true;
  }
  return false;
}

/** The document with its `xi:include` elements replaced. */
export function withIncludes(table: NodeTable, context: IncludeContext): NodeTable {
  if (!hasIncludes(table)) return table;
  const includer = new Includer(context);
  includer.builder.startDocument();
  includer.copy(table, 1, table.length, '');
  includer.builder.end();
  return includer.builder.finish();
}

class Includer {
  readonly builder = new TableBuilder();
  readonly #context: IncludeContext;
  readonly #documents = new Map<string, NodeTable>();
  readonly #addressesRead = new Set<string>();

  constructor(context: IncludeContext) {
    this.#context = context;
  }

  /** Copies the siblings in a run of rows of the document at `address`. */
  copy(table: NodeTable, start: Pre, end: Pre, address: string): void {
    const { builder } = this;
    const ends: Pre[] = [];
    for (let row = start; row < end;) {
      tick();
      const next = isXinclude(table, row, 'include') ? table.end(row) : row + 1;
      if (isXinclude(table, row, 'include')) {
        this.#include(new XNode(table, row), address);
      } else if (table.kind[row] === ELEMENT) {
        builder.startElement(table.name[row]);
        this.#declareNamespaces(table, row, ends.length === 0);
        ends.push(table.end(row));
      } else if (table.kind[row] === TEXT) {
        builder.text(table.value(row));
      } else {
        builder.copyRows(table, row);
      }
      for (row = next; ends.at(-1) === row; ends.pop()) builder.end();
    }
  }

  #declareNamespaces(table: NodeTable, row: Pre, isOutermost: boolean): void {
    const bindings = isOutermost ? standaloneBindings(table, row) : table.namespaces.get(row);
    if (bindings) this.builder.declareNamespaces(bindings);
  }

  #include(element: XNode, base: string): void {
    const { entities, options } = this.#context;
    const href = attributeValue(element, 'href') ?? '';
    const address = addressBeside(base, href);
    const pointer = attributeValue(element, 'xpointer');
    const content =
      lookUp({ systemId: address }, options) ??
      findSibling(options.readSibling, address)?.content ??
      options.readExternal?.(address);
    if (content !== undefined && !this.#addressesRead.has(address)) {
      this.#addressesRead.add(address);
      entities.countInput(content.length);
    }
    if (content !== undefined && attributeValue(element, 'parse') === 'text') {
      entities.grow(content.length);
      this.builder.text(includedText(content, attributeValue(element, 'encoding')));
      return;
    }
    const source = content === undefined ? undefined : this.#document(content, address);
    const target = source && (pointer === undefined ? source : pointedAt(source, pointer));
    if (target) {
      const { table, pre } = target;
      const end = table.end(pre);
      entities.enter(`${address}${pointer === undefined ? '' : `#${pointer}`}`, '');
      entities.grow(end - pre + table.textStart[end] - table.textStart[pre]);
      this.copy(table, target.kind === DOCUMENT ? pre + 1 : pre, end, address);
      entities.leave();
      return;
    }
    const fallback = element
      .children()
      .find(({ table, pre }) => isXinclude(table, pre, 'fallback'));
    if (!fallback) {
      throw malformed(
        source
          ? `The pointer '${pointer}' selects nothing in ${address}.`
          : `The include '${address}' was not read. Load it with the document, supply it in the option catalog, or turn off xinclude.`,
      );
    }
    const { table, pre } = fallback;
    entities.enter(`fallback ${entities.nesting}`, '');
    this.copy(table, table.firstChild(pre), table.end(pre), base);
    entities.leave();
  }

  #document(content: string | Uint8Array, address: string): XNode {
    const table = this.#documents.get(address) ?? this.#context.parse(content, address);
    this.#documents.set(address, table);
    return new XNode(table, 0);
  }
}

/** An included element must not fall into the default namespace of its new parent. */
function standaloneBindings(table: NodeTable, row: Pre): NamespaceBinding[] {
  const inScope = new Map([['', ''], ...inScopeNamespaces(table, row)]);
  return Array.from(inScope, ([prefix, uri]) => ({ prefix, uri }));
}

function includedText(content: string | Uint8Array, encoding: string | undefined): string {
  const text = typeof content === 'string' ? content : decodeText(content, encoding);
  const illegal = findIllegalCharacter(text);
  if (illegal >= 0) throw malformed(illegalCharacter(text.charCodeAt(illegal)));
  return text;
}

/** Follows a pointer of the two kinds that XInclude requires: `id` and `element(id/1/2)`. */
function pointedAt(document: XNode, pointer: string): XNode | undefined {
  const [id, ...steps] = (/^element\((.*)\)$/.exec(pointer)?.[1] ?? pointer).split('/');
  let node = id === '' ? document : elementWithId(document, id);
  for (const step of steps) {
    node = childElements(node)[Number(step) - 1];
  }
  return node;
}

function elementWithId({ table }: XNode, id: string): XNode | undefined {
  for (let row = 0; row < table.length; row++) {
    tick();
    if (table.kind[row] !== ATTRIBUTE || table.value(row) !== id) continue;
    const { uri, local } = names.get(table.name[row]);
    if (local === 'id' && (uri === '' || uri === XML_NAMESPACE))
      return new XNode(table, row).parent();
  }
  return undefined;
}
