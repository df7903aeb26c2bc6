import {
  fileSettings,
  hasOneRoot,
  writeAsItCame,
  writeFile,
  writesXml,
  type FileLayout,
  type Parameters,
  type Settings,
  type XNode,
} from '../../../interface/index.js';
import { ZipWriter } from './zip-writer.js';

/** Comments on the files of an export. They tell the loader what a name or content may not. */
export const EXPORTED_AS = {
  document: 'xylite:xml',
  /** A document that updates have left without exactly one root element. */
  fragment: 'xylite:fragment',
  binary: 'xylite:binary',
} as const;

/** The file by which EPUB and OpenDocument are known. It must be first, and not packed. */
export const MIMETYPE = 'mimetype';

const CHUNK_LENGTH = 1 << 20;

/** Writes resources to a zip file in chunks. It loads again as the same resources. */
export class ZipExporter {
  readonly #zip: ZipWriter;
  readonly #settings: Settings;

  constructor(deliver: (chunk: Uint8Array<ArrayBuffer>) => void, parameters?: Parameters) {
    this.#zip = new ZipWriter(deliver);
    this.#settings = fileSettings(parameters);
  }

  /** With the `layout` of an XML file, it is written as it came. */
  addDocument(path: string, document: XNode, layout?: FileLayout): void {
    if (layout && hasOneRoot(document)) {
      this.#zip.add(path, EXPORTED_AS.document, (write) =>
        writeAsItCame(document, layout, write, true),
      );
      return;
    }
    const kind = hasOneRoot(document) ? EXPORTED_AS.document : EXPORTED_AS.fragment;
    const comment = writesXml(this.#settings) ? kind : '';
    this.#zip.add(path, comment, (write) => writeFile(document, this.#settings, write));
  }

  addBinary(path: string, bytes: Uint8Array, comment: string = EXPORTED_AS.binary): void {
    if (path === MIMETYPE) {
      this.#zip.addStored(path, comment, bytes);
      return;
    }
    this.#zip.add(path, comment, (write) => {
      for (let start = 0; start < bytes.length; start += CHUNK_LENGTH) {
        write(bytes.subarray(start, start + CHUNK_LENGTH));
      }
    });
  }

  end(): void {
    this.#zip.end();
  }
}
