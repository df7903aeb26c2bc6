/** A database behind BaseX's REST interface. */
import { badArgument } from '../../client/page/arguments.js';
import { decodeXml, encode, fromBase64, toBase64 } from '../common/bytes.js';
import { escapeText, readMarkup } from '../common/markup.js';
import type { Remote, RemoteFile, RemoteWrite, WriteOutcome } from '../common/remote.js';
import type { Answer } from './answer.js';
import { DIALECT_QUERY, queriesFor, type Dialect, type Queries } from './basex-queries.js';
import { connect, decodeLeniently, type HttpCredentials, type HttpOptions } from './http.js';

interface Content {
  readonly xml?: string | null;
  readonly base64?: string | null;
}

const EXTERNAL_DTD = /^(<!DOCTYPE\s+\S+)\s+(?:SYSTEM|PUBLIC\s*(["']).*?\2)\s*(["']).*?\3/s;

/** Without an encoding, which text has not, and without a DTD that the server might fetch. */
function selfContained(xml: string): string {
  const sources = readMarkup(xml)
    .filter(({ name }) => name !== '?xml')
    .map(({ kind, source }) => (kind === 'other' ? source.replace(EXTERNAL_DTD, '$1') : source));
  return sources.join('');
}

/** XML becomes a document that the server can query. All else is stored as its file. */
function contentOf({ bytes, options }: RemoteWrite): Content {
  if (!bytes) return {};
  const xml = options?.format === 'xml' && !options.fragment ? decodeXml(bytes) : undefined;
  return xml === undefined ? { base64: toBase64(bytes) } : { xml: selfContained(xml) };
}

function fileOf({
  version,
  xml,
  base64,
}: Content & { version: string | null }): RemoteFile | undefined {
  if (!version) return undefined;
  if (typeof xml === 'string') return { version, bytes: encode(xml), options: { format: 'xml' } };
  return { version, bytes: fromBase64(base64 ?? '') };
}

/** The address is that of the database, such as `https://example.org/rest/notes`. */
export function basex(
  address: string | URL,
  options: HttpCredentials & HttpOptions<HttpCredentials> = {},
): Remote {
  const { root, http } = connect(address, options);
  const name = /([^/]+)\/$/.exec(new URL(root).pathname)?.[1];
  if (!name) throw badArgument(`${root} names no database.`);
  const url = new URL('..', root).href.replace(/\/$/, '');
  let queries: Queries | undefined;

  function post(text: string, variables: object, signal: AbortSignal): Promise<Answer> {
    const bindings = Object.entries(variables).map(([variable, value]: [string, string]) => {
      const escaped = escapeText(value).replaceAll("'", '&apos;');
      return `<variable name="${variable}" value='${escaped}'/>`;
    });
    const body =
      `<query xmlns="http://basex.org/rest"><text>${escapeText(text)}</text>` +
      `<parameter name="method" value="text"/>${bindings.join('')}</query>`;
    const headers = { 'Content-Type': 'application/xml; charset=utf-8' };
    return http.send({ method: 'POST', url, headers, body }, signal);
  }

  async function run<Item>(
    query: keyof Queries,
    input: unknown,
    signal: AbortSignal,
  ): Promise<Item[]> {
    const expected = "the answer of BaseX's REST interface";
    const isDialect = (dialect: Dialect): boolean => 'hasNewNames' in dialect;
    queries ??= queriesFor((await post(DIALECT_QUERY, {}, signal)).json(expected, isDialect));
    const variables = { db: decodeLeniently(name as string), input: JSON.stringify(input) };
    const isWhole = (items: Item[]): boolean =>
      Array.isArray(items) && (!Array.isArray(input) || items.length === input.length);
    return (await post(queries[query], variables, signal)).json(expected, isWhole);
  }

  return {
    address: root,
    async list({ prefix }, signal) {
      return {
        versions: new Map(await run<[string, string]>('list', prefix, signal)),
        complete: true,
      };
    },
    async read(paths, signal) {
      return (await run<Parameters<typeof fileOf>[0]>('read', paths, signal)).map(fileOf);
    },
    async write(writes, signal) {
      if (writes.some(({ ifVersion }) => ifVersion === null)) await run('create', null, signal);
      const input = writes.map((write) => {
        const { path, ifVersion } = write;
        return { path, ifVersion, ...contentOf(write) };
      });
      return run<WriteOutcome>('write', input, signal);
    },
  };
}
