import { ELEMENT, TEXT } from '../table/kinds.js';
import type { NodeName } from '../table/names.js';
import type { XNode } from '../xdm/node.js';
import { ZipWriter } from '../extensions/archives/containers/zip-writer.js';
import { joinBytes } from './common/bytes.js';
import { encodeText } from './common/encode.js';
import { encodingName } from './common/encodings.js';
import { MarkupWriter } from './serialize/markup-writer.js';
import { collect, Output } from './common/output.js';
import type { Parameters } from './serialize/parameters.js';
import { withNewlines, writeValue } from './serialize/serialize.js';
import { Settings } from './serialize/settings.js';

/** Comments on the files of an export. They tell the loader what a name or content may not. */
export const EXPORTED_AS = {
  document: 'xylite:xml',
  /** A document that updates have left without exactly one root element. */
  fragment: 'xylite:fragment',
  binary: 'xylite:binary',
} as const;

const CHUNK_LENGTH = 1 << 20;

class DocumentWriter extends MarkupWriter {
  storedDoctype: string | undefined;

  protected override doctype(root: NodeName, afterText: boolean): string | undefined {
    return super.doctype(root, afterText) ?? this.storedDoctype;
  }
}

function hasOneRoot(document: XNode): boolean {
  const content = document.children().filter(({ kind }) => kind === ELEMENT || kind === TEXT);
  return content.length === 1 && content[0].kind === ELEMENT;
}

const writesXml = ({ method }: Settings): boolean => method === 'xml' || method === 'basex';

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
function fileSettings(parameters: Parameters = new Map()): Settings {
  return new Settings(new Map([['omit-xml-declaration', 'no'], ...parameters]));
}

function writeFile(document: XNode, settings: Settings, write: (bytes: Uint8Array) => void): void {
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

/** Writes resources to a zip file in chunks. It loads again as the same resources. */
export class ZipExporter {
  readonly #zip: ZipWriter;
  readonly #settings: Settings;

  constructor(deliver: (chunk: Uint8Array<ArrayBuffer>) => void, parameters?: Parameters) {
    this.#zip = new ZipWriter(deliver);
    this.#settings = fileSettings(parameters);
  }

  addDocument(path: string, document: XNode): void {
    const kind = hasOneRoot(document) ? EXPORTED_AS.document : EXPORTED_AS.fragment;
    const comment = writesXml(this.#settings) ? kind : '';
    this.#zip.add(path, comment, (write) => writeFile(document, this.#settings, write));
  }

  addBinary(path: string, bytes: Uint8Array): void {
    this.#zip.add(path, EXPORTED_AS.binary, (write) => {
      for (let start = 0; start < bytes.length; start += CHUNK_LENGTH) {
        write(bytes.subarray(start, start + CHUNK_LENGTH));
      }
    });
  }

  end(): void {
    this.#zip.end();
  }
}
