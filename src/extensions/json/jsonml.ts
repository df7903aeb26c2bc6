/** JsonML, which holds any element as `["name", {attributes}, children…]`. */
import {
  ELEMENT,
  isNCName,
  NamespaceDeclarations,
  notJson,
  TagWriter,
  TEXT,
  XNode,
  type ContainerType,
  type JsonHandler,
  type JsonWriter,
  type Limits,
  type NodeTable,
  type Pre,
  type ScalarType,
} from '../../interface/index.js';

export class JsonmlBuilder implements JsonHandler {
  readonly #writer: TagWriter;
  #place: 'outside' | 'before name' | 'after name' | 'attributes' | 'content' = 'outside';
  #name = '';

  constructor(limits: Limits) {
    this.#writer = new TagWriter({}, limits);
  }

  open(type: ContainerType): void {
    if (type === 'object') {
      if (this.#place !== 'after name') throw this.#misplaced('an object');
      this.#place = 'attributes';
    } else {
      if (this.#place !== 'outside') this.#enterContent('an array');
      this.#place = 'before name';
    }
  }

  close(): void {
    if (this.#place === 'attributes') {
      this.#writer.startElement(this.#name);
      this.#place = 'content';
    } else {
      this.#enterContent('an empty array');
      this.#writer.endElement();
    }
  }

  scalar(type: ScalarType, text: string, key = ''): void {
    if (type !== 'string') throw this.#misplaced(`a ${type}`);
    if (this.#place === 'before name') {
      this.#name = checkedName(text);
      this.#place = 'after name';
    } else if (this.#place === 'attributes') {
      this.#writer.attribute(checkedName(key), text);
    } else {
      this.#enterContent('a string');
      this.#writer.text(text);
    }
  }

  finish(): NodeTable {
    return this.#writer.finish();
  }

  #enterContent(found: string): void {
    if (this.#place === 'after name') this.#writer.startElement(this.#name);
    else if (this.#place !== 'content') throw this.#misplaced(found);
    this.#place = 'content';
  }

  #misplaced(found: string): Error {
    return notJson(`JsonML cannot have ${found} here. Its form is ["name", {"a": "1"}, "text"].`);
  }
}

function checkedName(name: string): string {
  if (name.split(':').every(isNCName)) return name;
  throw notJson(`'${name}' is not a valid name for an element or an attribute.`);
}

/** Comments and processing instructions have no place in JsonML. */
export function writeJsonml({ table, pre }: XNode, writer: JsonWriter): void {
  const declarations = new NamespaceDeclarations(table, pre);
  const ends: Pre[] = [];
  for (let row = pre; row < table.end(pre); row++) {
    const isContent = table.kind[row] === ELEMENT || table.kind[row] === TEXT;
    if (isContent && row > pre) writer.raw(`,${writer.newLine(ends.length)}`);
    if (table.kind[row] === TEXT) writer.raw(writer.quoted(table.value(row)));
    if (table.kind[row] === ELEMENT) {
      const element = new XNode(table, row);
      const pairs = [
        ...declarations
          .at(row)
          .map(({ prefix, uri }) => [prefix ? `xmlns:${prefix}` : 'xmlns', uri]),
        ...element.attributes().map((each) => [each.name.lexical, each.stringValue()]),
      ].map((pair) => pair.map((text) => writer.quoted(text)).join(':'));
      const comma = writer.indents ? ', ' : ',';
      writer.raw(`[${writer.quoted(element.name.lexical)}`);
      if (pairs.length > 0) writer.raw(`${comma}{${pairs.join(comma)}}`);
      ends.push(table.end(row));
    }
    for (; ends.at(-1) === row + 1; ends.pop()) writer.raw(']');
  }
}
