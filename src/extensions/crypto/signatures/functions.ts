import {
  contextual,
  isNCName,
  XyliteError,
  type Builtin,
  type Call,
  type Item,
} from '../../../interface/index.js';
import { looksLikeKey, readKey } from '../keys/read-key.js';
import { canonicalizations, digestMethods, signatureMethods } from './algorithms.js';
import { signedDocument, type SignatureSettings } from './generate.js';
import { signedContents } from './verify.js';

const TYPES = ['', 'enveloped', 'enveloping'];

function isEnveloping(type: string): boolean {
  if (TYPES.includes(type.toLowerCase())) return type.toLowerCase() === 'enveloping';
  throw new XyliteError('experr:CX0028', `A signature is enveloped or enveloping, not '${type}'.`);
}

function checkedPrefix(prefix: string): string {
  if (prefix === '' || (isNCName(prefix) && !/^xml(ns)?$/.test(prefix))) return prefix;
  throw new XyliteError('experr:CX0027', `'${prefix}' cannot be the prefix of a namespace.`);
}

/** The seventh argument is the XPath or the key, and the eighth is the key. */
function xpathAndKey(
  call: Call,
  seventh: Item | undefined,
  eighth: Item | undefined,
): Pick<SignatureSettings, 'xpath' | 'key'> {
  if (seventh === undefined) return {};
  if (looksLikeKey(seventh)) {
    if (eighth === undefined) return { key: readKey(seventh) };
    throw new XyliteError('XPTY0004', 'The XPath must be a string, and come before the key.');
  }
  const text = String(seventh);
  const namespaces = new Map(
    [...call.static.namespaces].filter(
      ([prefix]) => prefix !== '' && prefix !== 'xml' && text.includes(`${prefix}:`),
    ),
  );
  return {
    xpath: text === '' ? undefined : { text, namespaces },
    key: eighth === undefined ? undefined : readKey(eighth),
  };
}

const publicKey = (key: Item | undefined): JsonWebKey | undefined =>
  key === undefined ? undefined : readKey(key).jwk;

// A key is no `item()?`, so that one which a query failed to find does not turn the check off.
export const signatureFunctions: Builtin[] = [
  contextual(
    'crypto:generate-signature($input as node(), $canonicalization as xs:string, $digest as xs:string, $signature as xs:string, $prefix as xs:string, $type as xs:string, $xpath-or-key? as item(), $key? as item()) as document-node()',
    (call, input, canonicalization, digest, signature, prefix, type, seventh, eighth) => {
      const settings = {
        canonicalization: canonicalizations.named(canonicalization),
        digestMethod: digestMethods.named(digest),
        signatureMethod: signatureMethods.named(signature),
        prefix: checkedPrefix(prefix),
        isEnveloping: isEnveloping(type),
        ...xpathAndKey(call, seventh, eighth),
      };
      return signedDocument(input, settings, call.dynamic.journal);
    },
    { nondeterministic: true, constructs: true },
  ),
  contextual(
    'crypto:validate-signature($input as node(), $key? as item()) as xs:boolean',
    ({ dynamic }, input, key) =>
      signedContents(input, publicKey(key), dynamic.journal).some((each) => each.isWholeInput),
    { nondeterministic: true },
  ),
  contextual(
    'crypto:signed-xml($input as node(), $key? as item()) as xs:string*',
    ({ dynamic }, input, key) =>
      signedContents(input, publicKey(key), dynamic.journal).flatMap(({ parts }) => parts),
    { nondeterministic: true },
  ),
];
