/** A WebDAV server as a `fetch` function, whose faults a test chooses. */
import { webdav, type Remote } from '../../../src/sync.js';

const ROOT = 'http://127.0.0.1/dav/';

export type Handler = (request: Request, serve: () => Promise<Response>) => Promise<Response>;

export class FakeDav {
  files = new Map<string, { bytes: Uint8Array; tag: string }>();
  /** The method and path of each request that was served. */
  readonly log: string[] = [];
  /** Stands between every device and the server. */
  handler: Handler = (_, serve) => serve();
  /** The conditions that it does not check, such as `PUT If-Match`. */
  ignored: string[] = [];
  #tags = 0;

  remote(options: Parameters<typeof webdav>[1] = {}, handler?: Handler): Remote {
    const fetch = (url: any, init?: RequestInit) => {
      const request = new Request(url, init);
      return (handler ?? this.handler)(request, () => this.serve(request));
    };
    return webdav(ROOT, { retries: 0, fetch, ...options });
  }

  /** As another program would. */
  set(path: string, content: string | Uint8Array): void {
    this.files.set(path, { bytes: Buffer.from(content), tag: `"${++this.#tags}"` });
  }

  /** All files but sync's own. */
  texts(): Record<string, string> {
    const users = [...this.files].filter(([path]) => !path.startsWith('.xylite-'));
    return Object.fromEntries(users.map(([path, { bytes }]) => [path, String(bytes)]));
  }

  async serve(request: Request): Promise<Response> {
    const { method, headers } = request;
    const path = decodeURIComponent(request.url.slice(ROOT.length));
    const body = Buffer.from(await request.arrayBuffer());
    this.log.push(`${method} ${path}`);
    if (method === 'PROPFIND') return this.#list(path);
    const file = this.files.get(path);
    const condition = (name: string) =>
      !this.ignored.includes(`${method} ${name}`) && headers.get(name);
    const tag = condition('If-Match');
    if ((tag && tag !== file?.tag) || (condition('If-None-Match') && file)) {
      return new Response(null, { status: 412 });
    }
    if (method === 'PUT') {
      this.set(path, body);
      return new Response(null, { status: 201, headers: { ETag: this.files.get(path)!.tag } });
    }
    if (!file) return new Response(null, { status: 404 });
    if (method === 'GET')
      return new Response(file.bytes as BodyInit, { headers: { ETag: file.tag } });
    this.files.delete(path);
    return new Response(null, { status: 204 });
  }

  #list(place: string): Response {
    const isFolder = place === '' || place.endsWith('/');
    const members = new Map<string, string>();
    for (const [path, { tag }] of this.files) {
      if (isFolder ? !path.startsWith(place) : path !== place) continue;
      const slash = path.indexOf('/', place.length);
      members.set(slash < 0 ? path : path.slice(0, slash + 1), tag);
    }
    if (members.size === 0) return new Response(null, { status: 404 });
    const responses = Array.from(members, ([path, tag]) => {
      const href = `/dav/${path.split('/').map(encodeURIComponent).join('/')}`;
      const properties = `<prop><getetag>${tag}</getetag></prop>`;
      return `<response><href>${href}</href><propstat>${properties}</propstat></response>`;
    });
    return new Response(`<multistatus xmlns="DAV:">${responses.join('')}</multistatus>`, {
      status: 207,
    });
  }
}
