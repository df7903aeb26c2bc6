/** S3 and its kin: ListObjectsV2, and conditional PutObject and DeleteObject. */
import { AwsV4Signer } from 'aws4fetch';
import { badArgument } from '../../client/page/arguments.js';
import { XyliteError } from '../../errors/xylite-error.js';
import type { Remote } from '../common/remote.js';
import { mapConcurrently } from '../common/waiting.js';
import { HttpFiles, versionOf } from './http-files.js';
import { decodeLeniently, Http, parseAddress } from './http.js';
import type { HttpOptions, HttpRequest } from './http.js';

export interface S3Credentials {
  /** Without a key, requests are not signed. */
  accessKeyId?: string;
  secretAccessKey?: string;
  sessionToken?: string;
  headers?: Readonly<Record<string, string>>;
}

export interface S3Options extends S3Credentials, HttpOptions<S3Credentials> {
  /** By default what the host's name tells, or else `us-east-1`. */
  region?: string;
  /** Whether the host names the bucket, and not the path. By default if it is like `NAME.s3.…`. */
  bucketInHost?: boolean;
}

interface Page {
  readonly tags: [key: string, tag: string][];
  /** The parameters that ask for the next page, if there is one. */
  readonly next?: Record<string, string>;
}

/** A bucket, or a folder in one. */
export function s3(address: string | URL, options: S3Options = {}): Remote {
  const { url, login } = parseAddress(address);
  const { region, bucketInHost = /.\.s3[.-]/.test(url.hostname) } = options;
  const bucketPath = bucketInHost ? '/' : /^\/[^/]+/.exec(url.pathname)?.[0];
  if (!bucketPath) throw badArgument(`${url.href} names no bucket. See the option bucketInHost.`);
  const folder = decodeLeniently(url.pathname.slice(bucketPath.length).replace(/^\//, ''));
  const cache = new Map<string, ArrayBuffer>();

  async function sign(request: HttpRequest, credentials: S3Credentials): Promise<HeadersInit> {
    const { accessKeyId, secretAccessKey = '', sessionToken } = credentials;
    const headers = { ...credentials.headers, ...request.headers };
    if (!accessKeyId) return headers;
    if (!crypto.subtle) {
      throw new XyliteError('sync:login', 'Signing for S3 needs a page on HTTPS or localhost.');
    }
    const keys = { accessKeyId, secretAccessKey, sessionToken };
    const signed = { method: request.method, url: request.url, headers };
    return (await new AwsV4Signer({ ...signed, ...keys, service: 's3', region, cache }).sign())
      .headers;
  }
  const keysInAddress = { accessKeyId: login.username, secretAccessKey: login.password };
  const http = new Http<S3Credentials>({ ...keysInAddress, ...options }, sign);

  async function readPage(parameters: Record<string, string>, signal: AbortSignal): Promise<Page> {
    const query = Object.entries({ 'list-type': '2', ...parameters })
      .map(([name, value]) => `${name}=${encodeURIComponent(value)}`)
      .join('&');
    const request = { method: 'GET', url: `${url.origin}${bucketPath}?${query}` };
    const answer = await http.send(request, signal);
    return answer.xml('ListBucketResult', 'an S3 listing', (result): Page => {
      const isEncoded = result.textOf('EncodingType') === 'url';
      const tags = result.all('Contents').map((object): [string, string] => {
        const key = object.textOf('Key') ?? '';
        const tag = object.textOf('ETag') ?? '';
        return [isEncoded ? decodeLeniently(key.replaceAll('+', ' ')) : key, tag];
      });
      if (result.textOf('IsTruncated')?.trim() !== 'true') return { tags };
      const token = result.textOf('NextContinuationToken');
      const last = tags.at(-1)?.[0] ?? '';
      const next: Page['next'] = token
        ? { 'continuation-token': token }
        : { 'start-after': last, marker: last };
      const isStuck = Object.entries(next).every(
        ([name, value]) => value === (parameters[name] ?? ''),
      );
      if (isStuck) throw answer.unexpected('a listing that leads to its next page');
      return { tags, next };
    });
  }

  const files = new HttpFiles({
    root: url.href,
    send: (request, signal) => http.send(request, signal),
    async listedTag(path, signal) {
      const { tags } = await readPage({ prefix: folder + path }, signal);
      return tags.find(([key]) => key === folder + path)?.[1];
    },
  });

  return {
    address: url.href,
    async list({ prefix }, signal) {
      const versions = new Map<string, string>();
      for (let place: Page['next'] = {}; place;) {
        const { tags, next }: Page = await readPage({ prefix: folder + prefix, ...place }, signal);
        for (const [key, tag] of tags) {
          // Consoles stand for a folder by an empty object with a final slash.
          const isFile = key.startsWith(folder) && !key.endsWith('/');
          if (isFile) versions.set(key.slice(folder.length), versionOf(tag));
        }
        place = next;
      }
      return { versions, complete: true };
    },
    read: (paths, signal) => mapConcurrently(paths, (path) => files.read(path, signal)),
    write: (writes, signal) => mapConcurrently(writes, (write) => files.write(write, signal)),
  };
}
