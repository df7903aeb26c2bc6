/** Reads the parts of a `Signature` element. */
import {
  attributeValue,
  childElements,
  XyliteError,
  type XNode,
} from '../../../interface/index.js';
import { fromBase64, toJwkNumber } from '../keys/base64.js';
import { keyOfCertificate } from '../keys/der.js';
import { DSIG, EXCLUSIVE } from './algorithms.js';

export function malformed(problem: string): XyliteError {
  return new XyliteError('experr:CX0027', `The signature cannot be checked: ${problem}.`);
}

export function partsOf(parent: XNode | undefined, local: string, uri = DSIG): XNode[] {
  return childElements(parent).filter(({ name }) => name.local === local && name.uri === uri);
}

export function onlyPart(parent: XNode, local: string, uri = DSIG): XNode {
  const parts = partsOf(parent, local, uri);
  if (parts.length === 1) return parts[0];
  throw malformed(`its ${parent.name.local} has ${parts.length} elements ${local}, and not one`);
}

export function algorithmUri(method: XNode): string {
  return attributeValue(method, 'Algorithm') ?? '';
}

/** What an exclusive canonicalization lists, with `''` for the default namespace. */
export function inclusivePrefixes(method: XNode): string[] {
  const [list] = partsOf(method, 'InclusiveNamespaces', EXCLUSIVE);
  const prefixes = (list && attributeValue(list, 'PrefixList')?.match(/\S+/g)) || [];
  return prefixes.map((prefix) => (prefix === '#default' ? '' : prefix));
}

/** The keys that it says it was made with. Of a chain of certificates, any may be the signer's. */
export function ownKeys(signature: XNode): JsonWebKey[] {
  const below = (...path: string[]): XNode[] =>
    path.reduce((nodes, local) => nodes.flatMap((node) => partsOf(node, local)), [signature]);
  const values = below('KeyInfo', 'KeyValue', 'RSAKeyValue').map((value) => ({
    kty: 'RSA',
    n: toJwkNumber(bytesIn(onlyPart(value, 'Modulus'))),
    e: toJwkNumber(bytesIn(onlyPart(value, 'Exponent'))),
  }));
  if (values.length > 0) return values;
  const certified = below('KeyInfo', 'X509Data', 'X509Certificate').flatMap(rsaKeyIn);
  if (certified.length > 0) return certified;
  throw malformed('it holds no RSA key. Pass the key as the second argument');
}

function rsaKeyIn(certificate: XNode): JsonWebKey[] {
  try {
    return [keyOfCertificate(bytesIn(certificate))];
  } catch (error) {
    if (error instanceof XyliteError && error.code === 'experr:CX0019') return [];
    throw error;
  }
}

function bytesIn(element: XNode): Uint8Array {
  const bytes = fromBase64(element.stringValue());
  if (bytes) return bytes;
  throw malformed(`its ${element.name.local} is no base64`);
}
