import { load, XNode, XyliteError, type FormatOptions } from '../../interface/index.js';

/** Reads XML, JSON, CSV, HTML or text as one document, with BaseX's defaults. */
export function parseDocument(
  content: Uint8Array | string,
  uri: string | undefined,
  options: FormatOptions,
): XNode {
  const [loaded] = load(content, { format: 'xml', ...options, path: uri ?? '', guess: false });
  if (loaded?.type !== 'xml') throw new XyliteError('FODC0002', 'The input is no document.');
  const { table } = loaded;
  table.trees.set(0, { ...table.trees.get(0), baseUri: uri, documentUri: uri });
  return new XNode(table, 0);
}
