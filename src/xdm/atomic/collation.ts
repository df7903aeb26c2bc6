import { XyliteError } from '../../errors/xylite-error.js';
import { isAbsoluteUri } from './uri.js';
import { BasexCollation } from './basex-collation.js';
import { CASE_BLIND_COLLATIONS, CODEPOINT } from './codepoint-collation.js';
import { readBasexSettings, readUcaSettings } from './collation-settings.js';
import { memoized } from './memoized.js';
import { UnicodeCollation } from './unicode-collation.js';

export { CODEPOINT, CODEPOINT_URI, compareCodepoints } from './codepoint-collation.js';

/** UTF-16 offsets, as `slice` takes them. */
export interface TextRange {
  readonly start: number;
  readonly end: number;
}

export interface Collation {
  readonly uri: string;
  /** -1, 0 or 1. */
  compare(left: string, right: string): number;
  contains(text: string, part: string): boolean;
  startsWith(text: string, part: string): boolean;
  endsWith(text: string, part: string): boolean;
  /** The first and shortest match. A part that counts as empty matches from 0 to 0. */
  find(text: string, part: string): TextRange | undefined;
  /**
   * Bytes that compare as the text does. Only keys made with the same `scope`, such as a run's
   * dynamic context, compare with each other.
   */
  key(text: string, scope: object): Uint8Array;
  /** Maps exactly the equal strings to one string, for hashing. Not every collation can. */
  readonly fold?: (text: string) => string;
}

const UCA_URI = 'http://www.w3.org/2013/collation/UCA';
const BASEX_URI = 'http://basex.org/collation';

const collationAt = memoized(createCollation);

export function resolveCollation(uri: string, baseUri?: string): Collation {
  return uri === CODEPOINT.uri ? CODEPOINT : collationAt(absoluteUri(uri, baseUri));
}

function absoluteUri(uri: string, baseUri: string | undefined): string {
  if (uri.startsWith('?')) return BASEX_URI + uri;
  if (baseUri === undefined || isAbsoluteUri(uri)) return uri;
  try {
    return new URL(uri, baseUri).href;
  } catch {
    return uri;
  }
}

function createCollation(uri: string): Collation {
  if (uri === CODEPOINT.uri) return CODEPOINT;
  const caseBlind = CASE_BLIND_COLLATIONS.find((each) => each.uri === uri);
  if (caseBlind) return caseBlind;
  const [address] = uri.split('?', 1);
  const parameters = uri.slice(address.length + 1);
  if (address === UCA_URI) return new UnicodeCollation(uri, readUcaSettings(parameters));
  if (address === BASEX_URI) return new BasexCollation(uri, readBasexSettings(parameters));
  throw new XyliteError(
    'FOCH0002',
    `The collation "${uri}" is unknown. For a language's order, use "${UCA_URI}?lang=…".`,
  );
}
