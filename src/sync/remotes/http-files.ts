/** Reading and writing files under ETags, which WebDAV and S3 have in common. */
import { XyliteError } from '../../errors/xylite-error.js';
import type { RemoteFile, RemoteWrite, WriteOutcome } from '../common/remote.js';
import { pause } from '../common/waiting.js';
import { loginPage, type Answer } from './answer.js';
import { encodePath, type HttpRequest } from './http.js';

export interface FileServer {
  readonly root: string;
  send(request: HttpRequest, signal: AbortSignal): Promise<Answer>;
  /** The ETag that a listing gives the file: empty if none, `undefined` if there is no file. */
  listedTag(path: string, signal: AbortSignal): Promise<string | undefined>;
  /** Called when a put may have failed for lack of a folder. */
  makeFolders?(path: string, signal: AbortSignal): Promise<void>;
}

/** Apache's ETags are weak for a second after a write. */
const WEAK_TAG_TIME = 1100;
/** Statuses that concern one file: its name, size or type, a lock, or the right to it. */
const REFUSALS = [400, 403, 404, 405, 409, 413, 414, 415, 422, 423];

/** An ETag without what compressing proxies, and listings, add to it or take away. */
export function versionOf(tag: string): string {
  return tag.trim().replace(/^(?:W\/)?"?(.*?)(?:-(?:gzip|br|zstd))?"?$/s, '$1');
}

export class HttpFiles {
  readonly #server: FileServer;
  /** Set once a file has come without an ETag, as when CORS does not expose the header. */
  #hidesTags = false;

  constructor(server: FileServer) {
    this.#server = server;
  }

  async read(path: string, signal: AbortSignal): Promise<RemoteFile | undefined> {
    const server = this.#server;
    // Asked first, so that it cannot be newer than the content.
    const isListedFirst = this.#hidesTags;
    const listed = isListedFirst ? await server.listedTag(path, signal) : '';
    if (listed === undefined) return undefined;
    const answer = await server.send({ method: 'GET', url: this.#urlOf(path) }, signal);
    if (answer.status === 404 || answer.status === 410) return undefined;
    if (answer.status !== 200 && answer.status !== 204) {
      // A folder has taken the file's place, or the server does not admit what is missing.
      if ((await server.listedTag(path, signal)) === undefined) return undefined;
      throw answer.failure();
    }
    const tag = answer.header('ETag');
    if (answer.isHtml) {
      const current = await server.listedTag(path, signal);
      if (current === undefined) return undefined;
      const isFile =
        tag && current ? versionOf(tag) === versionOf(current) : /\.x?html?$/i.test(path);
      if (!isFile) throw loginPage(answer);
    }
    if (tag ?? listed) return { bytes: answer.bytes, version: versionOf(tag ?? listed) };
    if (isListedFirst) throw this.#unsafe('gives its files no ETags');
    this.#hidesTags = true;
    return this.read(path, signal);
  }

  async write(write: RemoteWrite, signal: AbortSignal): Promise<WriteOutcome> {
    const { path, bytes, ifVersion } = write;
    let answer = await this.#send(write, `"${ifVersion}"`, signal);
    if (bytes && ifVersion === null && [404, 409].includes(answer.status)) {
      await this.#server.makeFolders?.(path, signal);
      answer = await this.#send(write, '', signal);
    }
    if (answer.status === 412 && ifVersion !== null)
      answer = await this.#retry(write, answer, signal);

    const { status } = answer;
    const isGone = ifVersion !== null && [404, 409, 410].includes(status);
    const isRace = status === 409 && answer.text.includes('ConditionalRequestConflict');
    if (status === 412 || status === 304 || isGone || isRace) return { status: 'stale' };
    if (status === 501) throw this.#unsafe('does not implement this conditional write');
    if (answer.text.includes('NoSuchBucket')) throw answer.failure();
    if (REFUSALS.includes(status)) return { status: 'refused', reason: answer.summary };
    if (!answer.ok || status === 207) throw answer.failure();
    // A login page can come with any header, so only reading the file back confirms such an answer.
    const tag = answer.isHtml ? undefined : answer.header('ETag');
    if (answer.isHtml && status === 200 && /type=["']?password/i.test(answer.text)) {
      throw loginPage(answer);
    }
    return { status: 'stored', version: tag && versionOf(tag) };
  }

  /** A condition can fail although the file is unchanged, since a weak ETag matches nothing. */
  async #retry(write: RemoteWrite, failed: Answer, signal: AbortSignal): Promise<Answer> {
    const strong = `"${write.ifVersion}"`;
    const differentlySpelt = async (): Promise<string | undefined> => {
      const tag = await this.#server.listedTag(write.path, signal);
      return tag && tag !== strong && versionOf(tag) === write.ifVersion ? tag : undefined;
    };
    const tag = await differentlySpelt();
    if (!tag) return failed;
    const literal = await this.#send(write, tag, signal);
    if (literal.status !== 412 || !tag.startsWith('W/')) return literal;
    await pause(WEAK_TAG_TIME, signal);
    const later = await this.#send(write, strong, signal);
    if (later.status !== 412 || !(await differentlySpelt())) return later;
    throw this.#unsafe('has only weak ETags, which If-Match never accepts');
  }

  #send(write: RemoteWrite, tag: string, signal: AbortSignal): Promise<Answer> {
    const { path, bytes, ifVersion, contentType = 'application/octet-stream' } = write;
    const headers: Record<string, string> =
      ifVersion === null ? { 'If-None-Match': '*' } : { 'If-Match': tag };
    if (bytes) headers['Content-Type'] = contentType;
    const method = bytes ? 'PUT' : 'DELETE';
    const request = { method, url: this.#urlOf(path), headers, body: bytes ?? undefined };
    return this.#server.send(request, signal);
  }

  #urlOf(path: string): string {
    return this.#server.root + encodePath(path);
  }

  #unsafe(fault: string): XyliteError {
    const message = `${this.#server.root} ${fault}, so preconditions cannot protect edits there.`;
    return new XyliteError('sync:preconditions', message);
  }
}
