import {
  encodeBase64,
  isFailure,
  tick,
  XNode,
  XyliteError,
  type Journal,
} from '../../../interface/index.js';
import { fingerprint } from '../keys/fingerprint.js';
import { fromBase64 } from '../keys/base64.js';
import { verify } from '../keys/rsa.js';
import { canonicalizations, digest, digestMethods, signatureMethods } from './algorithms.js';
import { canonicalize } from './canonical-xml.js';
import { isAllSigned, isSignature } from './coverage.js';
import { asOwnDocument, dereference, refersToWhole } from './references.js';
import { Selection } from './selection.js';
import { algorithmUri, inclusivePrefixes, onlyPart } from './signature-element.js';
import { ownKeys, partsOf } from './signature-element.js';

/** What a signature whose digests are right says. It holds if one of the keys has signed it. */
interface Claim {
  readonly keys: readonly JsonWebKey[];
  /** A key of its own that cannot be used is one more way for it to be wrong. */
  readonly hasOwnKeys: boolean;
  readonly hash: string;
  readonly signedInfo: string;
  readonly value: Uint8Array;
  readonly content: SignedContent;
}

export interface SignedContent {
  /** The canonical XML of each reference. */
  readonly parts: readonly string[];
  readonly isWholeInput: boolean;
}

/** What each valid signature in `input` signs. With a `key`, the signatures' own are ignored. */
export function signedContents(
  input: XNode,
  key: JsonWebKey | undefined,
  journal: Journal,
): SignedContent[] {
  const { table, pre } = input;
  // Each wait starts the query again. A stored node is known by its place, and is not read again.
  if (table.owner) {
    const place = [table.order, table.version, pre, key?.n, key?.e];
    return journal.recall(`verify ${place}`, () => upheld(claimsIn(input, key)));
  }
  const claims = claimsIn(input, key);
  const description = new TextEncoder().encode(JSON.stringify(claims));
  return journal.recall(`verify ${fingerprint(description)}`, () => upheld(claims));
}

function upheld(claims: readonly Claim[]): SignedContent[] | Promise<SignedContent[]> {
  if (claims.length === 0) return [];
  const checks = claims.map(async ({ keys, hasOwnKeys, hash, signedInfo, value, content }) => {
    const verdicts = keys.map((key) =>
      verify(key, hash, signedInfo, value).catch((error: XyliteError) => {
        if (hasOwnKeys && error.code === 'experr:CX0019') return false;
        throw error;
      }),
    );
    return (await Promise.all(verdicts)).includes(true) ? [content] : [];
  });
  return Promise.all(checks).then((contents) => contents.flat());
}

/** A signature that cannot be checked is an error only if no other can be. */
function claimsIn(input: XNode, key: JsonWebKey | undefined): Claim[] {
  const count = signaturesIn(input).length;
  if (count === 0) throw new XyliteError('experr:CX0015', 'The input has no element Signature.');
  const claims: Claim[] = [];
  const failures: XyliteError[] = [];
  for (let index = 0; index < count; index++) {
    try {
      const claim = claimOf(input, index, key);
      if (claim) claims.push(claim);
    } catch (error) {
      if (!isFailure(error)) throw error;
      failures.push(error);
    }
  }
  if (failures.length === count) throw failures[0];
  return claims;
}

function signaturesIn({ table, pre }: XNode): XNode[] {
  const signatures = [];
  tick(table.size[pre]);
  for (let row = pre, end = table.end(pre); row < end; row++) {
    if (isSignature(table, row)) signatures.push(new XNode(table, row));
  }
  return signatures;
}

/** Of the nth signature. `undefined` if something that it signed has changed. */
function claimOf(given: XNode, index: number, key: JsonWebKey | undefined): Claim | undefined {
  const givenInfo = onlyPart(signaturesIn(given)[index], 'SignedInfo');
  const signsDocument = partsOf(givenInfo, 'Reference').some(refersToWhole);
  const input = signsDocument ? asOwnDocument(given) : given;
  const signature = signaturesIn(input)[index];
  const info = onlyPart(signature, 'SignedInfo');
  const { hash } = signatureMethods.at(algorithmUri(onlyPart(info, 'SignatureMethod')));
  const form = onlyPart(info, 'CanonicalizationMethod');
  const method = canonicalizations.at(algorithmUri(form));
  const keys = key ? [key] : ownKeys(signature);
  const value = fromBase64(onlyPart(signature, 'SignatureValue').stringValue());

  const signed = [new Selection(info)];
  const parts = [];
  for (const reference of partsOf(info, 'Reference')) {
    const digestMethod = digestMethods.at(algorithmUri(onlyPart(reference, 'DigestMethod')));
    const expected = fromBase64(onlyPart(reference, 'DigestValue').stringValue());
    const part = dereference(reference, signature, input);
    // The digest of nothing would be right in any document.
    if (!part?.text || !expected) return undefined;
    if (digest(digestMethod, part.text) !== encodeBase64(expected)) return undefined;
    signed.push(part.selection);
    parts.push(part.text);
  }
  if (!value || parts.length === 0) return undefined;
  const signedInfo = canonicalize(signed[0], method, inclusivePrefixes(form));
  const content = { parts, isWholeInput: isAllSigned(input, signed) };
  return { keys, hasOwnKeys: !key, hash, signedInfo, value, content };
}
