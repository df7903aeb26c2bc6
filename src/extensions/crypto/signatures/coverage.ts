/**
 * A signature can be valid and yet sign only a part, beside or around which a forger has put his
 * own content. So a node counts as signed only if all of it is.
 */
import {
  ATTRIBUTE,
  COMMENT,
  DOCUMENT,
  ELEMENT,
  isAllWhitespace,
  names,
  TEXT,
  tick,
  XNode,
  type NodeTable,
  type Pre,
} from '../../../interface/index.js';
import { DSIG } from './algorithms.js';
import type { Selection } from './selection.js';

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** What a signature itself consists of, which it cannot sign. */
const CONTAINERS = words(`Signature SignedInfo Reference Transforms Transform CanonicalizationMethod
  SignatureMethod DigestMethod KeyInfo KeyValue RSAKeyValue X509Data X509IssuerSerial Object`);
const VALUES = words(`SignatureValue DigestValue XPath KeyName Modulus Exponent X509Certificate
  X509SubjectName X509IssuerName X509SerialNumber X509SKI X509CRL`);
const ATTRIBUTES = words('Id URI Type Algorithm MimeType Encoding Target');
const XADES = 'http://uri.etsi.org/01903/';

export function isAllSigned(input: XNode, signed: readonly Selection[]): boolean {
  const { table, pre } = input;
  let signatureEnd = 0;
  for (let row = pre, end = table.end(pre); row < end; row++) {
    tick(signed.length);
    const kind = table.kind[row];
    if (kind === DOCUMENT || kind === COMMENT || signed.some((each) => each.has(row))) continue;
    if (row >= signatureEnd) {
      if (!isSignature(table, row) || standsInText(new XNode(table, row), input)) return false;
      signatureEnd = table.end(row);
    }
    if (!belongsToSignature(table, row)) return false;
  }
  return true;
}

/** An enveloped signature is right wherever it is moved to, and inside a value it changes that. */
function standsInText(signature: XNode, input: XNode): boolean {
  const parent = signature.parent();
  if (!parent || signature.is(input)) return false;
  const texts = parent
    .children()
    .filter((each) => each.kind === TEXT && !isAllWhitespace(each.stringValue()));
  const isRoot = parent.is(input) || (input.kind === DOCUMENT && parent.parent()?.is(input));
  return texts.some(({ pre }) => !isRoot || pre > signature.pre);
}

export function isSignature(table: NodeTable, row: Pre): boolean {
  const { kind, uri, local } = names.get(table.name[row]);
  return local === 'Signature' && uri === DSIG && kind === ELEMENT;
}

function belongsToSignature(table: NodeTable, row: Pre): boolean {
  const { kind, uri, local } = names.get(table.name[row]);
  if (kind === ATTRIBUTE) return uri === '' && ATTRIBUTES.has(local);
  if (kind === TEXT) {
    const parent = names.get(table.name[table.parent(row)]);
    return VALUES.has(parent.local) || isAllWhitespace(table.value(row));
  }
  if (uri.startsWith(XADES)) return local === 'QualifyingProperties';
  return uri === DSIG && (CONTAINERS.has(local) || VALUES.has(local));
}
