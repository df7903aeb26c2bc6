import { ELEMENT, TEXT } from '../table/kinds.js';
import type { NodeName } from '../table/names.js';
import type { XNode } from '../xdm/node.js';
import { joinBytes } from './common/bytes.js';
import { encodeText } from './common/encode.js';
import { encodingName } from './common/encodings.js';
import { MarkupWriter } from './serialize/markup-writer.js';
import { collect, Output } from './common/output.js';
import type { Parameters } from './serialize/parameters.js';
import { withNewlines, writeValue } from './serialize/serialize.js';
import { Settings } from './serialize/settings.js';

class DocumentWriter extends MarkupWriter {
  storedDoctype: string | undefined;

  protected override doctype(root: NodeName, afterText: boolean): string | undefined {
    return super.doctype(root, afterText) ?? this.storedDoctype;
  }
}

export function hasOneRoot(document: XNode): boolean {
  const content = document.children().filter(({ kind }) => kind === ELEMENT || kind === TEXT);
  return content.length === 1 && content[0].kind === ELEMENT;
}

export const writesXml = ({ method }: Settings): boolean => method === 'xml' || method === 'basex';

function writeDocument(document: XNode, settings: Settings, output: Output): void {
  if (!writesXml(settings)) {
    writeValue(document, settings, output);
    return;
  }
  const writer = new DocumentWriter(settings, output);
  const doctype = document.table.trees.get(document.pre)?.doctype;
  if (doctype !== undefined && hasOneRoot(document)) writer.storedDoctype = doctype;
  writer.begin();
  writer.node(document);
}

/** A document as XML, with the DOCTYPE that it was loaded with. */
export function serializeDocument(document: XNode): string {
  return collect((output) => writeDocument(document, new Settings(), output));
}

/** A file declares its encoding, unless the parameters say otherwise. */
export function fileSettings(parameters: Parameters = new Map()): Settings {
  return new Settings(new Map([['omit-xml-declaration', 'no'], ...parameters]));
}

export function writeFile(
  document: XNode,
  settings: Settings,
  write: (bytes: Uint8Array) => void,
): void {
  const encoding = encodingName(settings.encoding);
  const output = new Output((text) => write(encodeText(withNewlines(text, settings), encoding)));
  const marksByteOrder = settings.flag('byte-order-mark', /^utf-(16|32)$/.test(encoding));
  if (marksByteOrder && encoding.startsWith('utf-')) output.write('\ufeff');
  writeDocument(document, settings, output);
  output.flush();
}

/** A document as the bytes of a file. */
export function documentBytes(document: XNode, parameters?: Parameters): Uint8Array<ArrayBuffer> {
  const parts: Uint8Array[] = [];
  writeFile(document, fileSettings(parameters), (bytes) => parts.push(bytes));
  return joinBytes(parts);
}
