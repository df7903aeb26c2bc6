/** Lets the documents of one `put` read its other files: their DTDs, entities and includes. */
import { XyliteError } from '../../errors/xylite-error.js';
import { copyBytes, joinBytes } from '../../formats/common/bytes.js';
import type { SiblingReader } from '../../formats/options/load-options.js';
import { siblingPath } from '../../formats/xml/siblings.js';
import { readBlob } from './read-blob.js';

/** Files up to this size are read ahead, once one like them has been asked for. */
const SMALL_FILE = 1 << 20;

const endingOf = (path: string): string => path.slice(path.lastIndexOf('.'));

async function bytesOfBlob(blob: Blob): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  await readBlob(blob, (piece) => Promise.resolve(void pieces.push(copyBytes(piece))));
  return joinBytes(pieces);
}

export class PutSiblings {
  /** The paths that documents have read. */
  readonly used = new Set<string>();
  readonly contents = new Map<string, string | Uint8Array | Blob>();
  /** The parser cannot wait for a blob, so it is stopped, and starts again once this is read. */
  #wanted: string | undefined;

  readerFor(documentPath: string): SiblingReader {
    return (address) => {
      const path = siblingPath(documentPath, address);
      const content = path === undefined ? undefined : this.contents.get(path);
      if (path === undefined || content === undefined) return undefined;
      if (content instanceof Blob) {
        this.#wanted = path;
        throw new XyliteError('xylite:input', `${path} has not been read yet.`);
      }
      this.used.add(path);
      return content;
    };
  }

  /**
   * Whether the parser was stopped for a file, which is then read. So are the small files of its
   * kind, or a book would start again for every chapter.
   */
  async readWanted(): Promise<boolean> {
    const wanted = this.#wanted;
    if (wanted === undefined) return false;
    this.#wanted = undefined;
    for (const [path, content] of this.contents) {
      if (!(content instanceof Blob)) continue;
      const isAlike = content.size <= SMALL_FILE && endingOf(path) === endingOf(wanted);
      if (path === wanted || isAlike) this.contents.set(path, await bytesOfBlob(content));
    }
    return true;
  }
}
