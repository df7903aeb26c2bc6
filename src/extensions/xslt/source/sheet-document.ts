import {
  baseUriOf,
  declaredXmlEncoding,
  decodeAll,
  ELEMENT,
  isFailure,
  normalizeLineEnds,
  resolveUri,
  TEXT,
  withoutByteOrderMark,
  XmlParser,
  XNode,
  type NodeTable,
  type Pre,
  type Resolver,
  type Resource,
  type SiblingReader,
} from '../../../interface/index.js';

/** A parsed stylesheet module. */
export interface SheetDocument {
  readonly node: XNode;
  readonly uri: string | undefined;
  /** The line on which an element's start tag ends. */
  readonly lineOf: (row: Pre) => number;
}

/** Reads the DTD and the entities of the document at `uri` through the resolver. */
export function siblingReader(resolver: Resolver, uri: string | undefined): SiblingReader {
  return (address) => {
    try {
      const content = resolver.resource?.(uri ? resolveUri(address, uri) : address)?.content;
      return content instanceof XNode ? undefined : content;
    } catch (error) {
      // Most documents are whole without their DTD.
      if (isFailure(error)) return undefined;
      throw error;
    }
  };
}

export function sheetDocumentOf(
  { content, encoding, readSibling }: Resource,
  uri: string | undefined,
  resolver: Resolver,
): SheetDocument {
  if (content instanceof XNode)
    return {
      node: content,
      uri: uri ?? baseUriOf(content.root()),
      lineOf: serializedLines(content.root()),
    };

  const decoded =
    typeof content === 'string'
      ? withoutByteOrderMark(content)
      : decodeAll(content, { encoding, declared: declaredXmlEncoding });
  const text = normalizeLineEnds(decoded);
  const offsets: number[] = [];
  const { input } = new XmlParser({
    uri,
    size: text.length,
    readSibling: readSibling ?? siblingReader(resolver, uri),
    onStartTag: (offset) => offsets.push(offset),
  });
  input.write(text);
  const table = input.end();
  table.trees.set(0, { ...table.trees.get(0), documentUri: uri, baseUri: uri });
  const lines = linesOf(table, text, offsets);
  return { node: new XNode(table, 0), uri, lineOf: (row) => lines[row] };
}

function linesOf(table: NodeTable, text: string, offsets: readonly number[]): Int32Array {
  const lines = new Int32Array(table.length);
  let line = 1;
  let lineEnd = text.indexOf('\n');
  for (let row = 0, element = 0; row < table.length; row++) {
    if (table.kind[row] !== ELEMENT) continue;
    const offset = offsets[element++];
    for (; lineEnd >= 0 && lineEnd < offset; line++) lineEnd = text.indexOf('\n', lineEnd + 1);
    lines[row] = line;
  }
  return lines;
}

/** A tree has no lines of its own, so they are those of its serialization. */
function serializedLines({ table, pre }: XNode): (row: Pre) => number {
  const lines = new Int32Array(table.size[pre]);
  for (let offset = 0, line = 1; offset < lines.length; offset++) {
    lines[offset] = line;
    if (table.kind[pre + offset] >= TEXT) line += table.value(pre + offset).split('\n').length - 1;
  }
  return (row) => lines[row - pre];
}
