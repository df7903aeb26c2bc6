import { XNode } from '../../xdm/node.js';
import { DEFAULT_LIMITS } from './limits.js';
import { TextInput, type DocumentParser, type InputOptions } from './text-input.js';

/** Runs a parser over input that is all there. */
export function parseWhole(
  parser: DocumentParser,
  content: string | Uint8Array,
  options: Partial<InputOptions> & { readonly uri?: string; readonly baseUri?: string } = {},
): XNode {
  const { uri: documentUri, baseUri = documentUri } = options;
  const input = new TextInput(parser, { limits: DEFAULT_LIMITS, name: documentUri, ...options });
  input.write(content);
  const table = input.end();
  if (baseUri !== undefined) table.trees.set(0, { documentUri, baseUri });
  return new XNode(table, 0);
}
