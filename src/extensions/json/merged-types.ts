import {
  ATTRIBUTE,
  attributeValue,
  ELEMENT,
  JSON_TYPES,
  names,
  TableBuilder,
  tick,
  XNode,
  type NodeTable,
  type Pre,
} from '../../interface/index.js';

/** What the lists on the root call an element; `undefined` if they cannot name it. */
export function listedName(element: XNode, keysAreNames: boolean): string | undefined {
  const name = keysAreNames ? element.name.local : attributeValue(element, 'name');
  return name !== undefined && /^\S+$/.test(name) ? name : undefined;
}

/** Moves the types of names that always have the same one to lists on the root. */
export function mergeTypes(source: NodeTable, keysAreNames: boolean): NodeTable {
  const types = uniformTypes(source, keysAreNames);
  const builder = new TableBuilder();
  builder.startDocument();
  const ends: Pre[] = [];
  for (let row = 1; row < source.length; row++) {
    tick();
    if (source.kind[row] === ELEMENT) {
      const element = new XNode(source, row);
      const isListed = types.get(listedName(element, keysAreNames)) !== undefined;
      builder.startElement(source.name[row]);
      ends.push(source.end(row));
      for (const { name, pre } of element.attributes()) {
        if (!isListed || name.local !== 'type') builder.copyRows(source, pre);
      }
      if (row === 1) addLists(builder, types);
    } else if (source.kind[row] !== ATTRIBUTE) {
      builder.text(source.value(row));
    }
    for (; ends.at(-1) === row + 1; ends.pop()) builder.end();
  }
  builder.end();
  return builder.finish();
}

/** A name with several types, or with none that is written, maps to `undefined`. */
type Types = Map<string | undefined, string | undefined>;

function uniformTypes(table: NodeTable, keysAreNames: boolean): Types {
  const types: Types = new Map();
  for (let row = 1; row < table.length; row++) {
    if (table.kind[row] !== ELEMENT) continue;
    const element = new XNode(table, row);
    const name = listedName(element, keysAreNames);
    const type = attributeValue(element, 'type');
    if (name === undefined) continue;
    types.set(name, !types.has(name) || types.get(name) === type ? type : undefined);
  }
  return types;
}

function addLists(builder: TableBuilder, types: Types): void {
  for (const type of JSON_TYPES) {
    const listed = [...types.keys()].filter((name) => types.get(name) === type);
    if (listed.length > 0) builder.attribute(names.intern(ATTRIBUTE, `${type}s`), listed.join(' '));
  }
}
