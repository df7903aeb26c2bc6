import { tick } from '../../errors/watchdog.js';
import { XNode } from '../../xdm/node.js';
import type { XmlOptions } from '../options/load-options.js';
import { XmlParser, type XmlParserOptions } from './xml-parser.js';

const STEPS_OF_A_NEW_PARSER = 64;

export type { XmlOptions };

/** Raises FODC0006 for malformed XML, and `xylite:` codes for bad encodings and limits. */
export function parseXmlDocument(input: string | Uint8Array, options: XmlOptions = {}): XNode {
  return parse(input, options);
}

/** Like `parseXmlDocument`, with any number of elements and text at the top. */
export function parseXmlFragment(input: string | Uint8Array, options: XmlOptions = {}): XNode {
  return parse(input, { ...options, fragment: true });
}

function parse(content: string | Uint8Array, options: XmlParserOptions): XNode {
  tick(STEPS_OF_A_NEW_PARSER);
  const { input } = new XmlParser({ ...options, size: content.length });
  input.write(content);
  const table = input.end();
  const { uri: documentUri, baseUri = documentUri } = options;
  if (baseUri !== undefined) table.trees.set(0, { ...table.trees.get(0), documentUri, baseUri });
  return new XNode(table, 0);
}
