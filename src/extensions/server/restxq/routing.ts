/** Chooses the function for a request, and for an error. */
import { XyliteError, type QName } from '../../../interface/index.js';
import { overlap, parseMediaType, parseMediaTypes } from '../http/media-types.js';
import { precisionOf, qualityOf, type MediaType } from '../http/media-types.js';
import type { WebRequest } from '../http/messages.js';
import { isWithin } from '../http/paths.js';
import type { Endpoint } from './endpoint.js';

const ANYTHING: MediaType = { name: '*/*', parameters: new Map() };

interface Candidate {
  readonly endpoint: Endpoint;
  /** The higher wins, from left to right. */
  readonly ranks: readonly number[];
}

function compareRanks(left: readonly number[], right: readonly number[]): number {
  const first = left.findIndex((rank, index) => rank !== right[index]);
  return first < 0 ? 0 : right[first] - left[first];
}

/** The client's quality, the server's, and how precisely the function names the type. */
function outputRanks({ produces }: Endpoint, accepted: readonly MediaType[]): number[] | undefined {
  const ranks = (produces.length > 0 ? produces : [ANYTHING]).map((offer) => {
    const fitting = accepted.filter((type) => overlap(type, offer));
    // `text/plain;q=0` refuses what a wildcard beside it would accept.
    const precision = precisionOf(offer) < 2 ? 0 : Math.max(...fitting.map(precisionOf));
    const deciding = fitting.filter((type) => precisionOf(type) >= precision);
    const quality = Math.max(0, ...deciding.map((type) => qualityOf(type, 'q')));
    return [quality, qualityOf(offer, 'qs'), precisionOf(offer)];
  });
  const [best] = ranks.sort(compareRanks);
  return best[0] > 0 || produces.length === 0 ? best : undefined;
}

function inputRank({ consumes }: Endpoint, given: MediaType): number | undefined {
  if (consumes.length === 0) return 0;
  const fitting = consumes.filter((type) => overlap(type, given));
  return fitting.length > 0 ? Math.max(...fitting.map(precisionOf)) : undefined;
}

function winner(candidates: Candidate[], subject: string): Endpoint | undefined {
  const compare = (left: Candidate, right: Candidate): number => {
    const [own, other] = [left.endpoint.path, right.endpoint.path];
    return (own && other && own.compare(other)) || compareRanks(left.ranks, right.ranks);
  };
  const [first] = candidates.sort(compare);
  const tied = candidates.filter((each) => compare(first, each) === 0);
  if (tied.length <= 1) return tied.at(0)?.endpoint;
  const names = tied.map(({ endpoint }) => endpoint.name).join(', ');
  throw new XyliteError('basex:restxq', `Several functions fit ${subject} equally well: ${names}.`);
}

export function findEndpoint(
  endpoints: readonly Endpoint[],
  request: WebRequest,
  path: string,
  method = request.method,
): Endpoint | undefined {
  const { accept, 'content-type': contentType } = request.headers;
  const accepted = accept?.trim() ? parseMediaTypes(accept) : [ANYTHING];
  const given = contentType ? parseMediaType(contentType) : ANYTHING;
  const candidates = endpoints.flatMap((endpoint): Candidate[] => {
    const { methods, path: template } = endpoint;
    if ((methods.size > 0 && !methods.has(method)) || !template?.match(path)) return [];
    const [output, input] = [outputRanks(endpoint, accepted), inputRank(endpoint, given)];
    if (!output || input === undefined) return [];
    const [quality, serverQuality, precision] = output;
    return [{ endpoint, ranks: [quality, serverQuality, input, precision] }];
  });
  if (candidates.length === 0 && method === 'HEAD') {
    return findEndpoint(endpoints, request, path, 'GET');
  }
  return winner(candidates, `the path '${path || '/'}'`);
}

/** The `%perm:check` functions for a path, with the shortest path first. */
export function findGuards(endpoints: readonly Endpoint[], path: string): Endpoint[] {
  const lengthOf = ({ guards = '' }: Endpoint): number => guards.length;
  return endpoints
    .filter(({ guards }) => guards !== undefined && isWithin(path, guards))
    .sort((left, right) => lengthOf(left) - lengthOf(right));
}

/** A whole name wins over `prefix:*`, that over `*:name`, and that over `*`. */
export function findErrorHandler(
  endpoints: readonly Endpoint[],
  code: QName,
): Endpoint | undefined {
  const candidates = endpoints.flatMap((endpoint): Candidate[] => {
    const precisions = endpoint.errors
      .filter(({ uri = code.uri, local = code.local }) => uri === code.uri && local === code.local)
      .map(({ uri, local }) => (uri === undefined ? 0 : 2) + (local === undefined ? 0 : 1));
    return precisions.length > 0 ? [{ endpoint, ranks: [Math.max(...precisions)] }] : [];
  });
  return winner(candidates, `the error ${code}`);
}
