import { contentTypeOf, crc32, type Resource } from '../../../interface/index.js';

export interface WebappFile {
  readonly bytes: Uint8Array;
  /** Differs when the content does. */
  readonly version: string;
}

/** The files of an application. Paths are relative, with forward slashes. */
export interface Webapp {
  /** What the base URIs of its modules start with. It ends in a slash. */
  readonly baseUri: string;
  /** Differs whenever a module has changed, come or gone. */
  revision(): string;
  /** The paths of its XQuery files. */
  modules(): readonly string[];
  read(path: string): WebappFile | undefined;
}

export function isModulePath(path: string): boolean {
  return /\.(xq|xqm|xql|xqy|xqu|xquery)$/i.test(path);
}

/** A file by its address, for the imports and the `doc` calls of the application's queries. */
export function fileAt(webapp: Webapp, uri: string): Resource | undefined {
  if (!uri.startsWith(webapp.baseUri)) return undefined;
  const written = uri.slice(webapp.baseUri.length);
  let path = written;
  try {
    path = decodeURIComponent(written);
  } catch {
    // A lone percent sign is part of the name.
  }
  const file = webapp.read(path);
  return file && { content: file.bytes, mediaType: contentTypeOf(path) };
}

/** An application whose files are all in memory. */
export class FilesInMemory implements Webapp {
  readonly #files = new Map<string, WebappFile>();
  #replacements = 0;

  constructor(readonly baseUri = 'file:///webapp/') {}

  replace(files: Iterable<readonly [path: string, bytes: Uint8Array]>): this {
    this.#files.clear();
    for (const [path, bytes] of files) {
      this.#files.set(path, { bytes, version: `${bytes.length}-${crc32(bytes) >>> 0}` });
    }
    this.#replacements++;
    return this;
  }

  revision(): string {
    return String(this.#replacements);
  }

  modules(): string[] {
    return [...this.#files.keys()].filter(isModulePath).sort();
  }

  read(path: string): WebappFile | undefined {
    return this.#files.get(path);
  }
}
