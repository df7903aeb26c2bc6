/** RSA keys as queries give them: PEM text, or a JWK as a map or as JSON. */
import {
  childElements,
  describeValue,
  textOf,
  XMap,
  XNode,
  XyliteError,
  type Atomic,
  type Item,
} from '../../../interface/index.js';
import { fromBase64 } from './base64.js';
import { ALL_NUMBERS, badKey, KEY_READERS } from './der.js';

export interface Key {
  readonly jwk: JsonWebKey;
  /** Those that came with it, in DER. */
  readonly certificates: readonly Uint8Array[];
}

const PEM_BLOCK = /-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END \1-----/gs;
const JAVA_KEYSTORES = /^(jks|jceks|pkcs12)$/i;

/** Tells a key from an XPath expression, as both may stand at one place of a call. */
export function looksLikeKey(item: Item): boolean {
  const text = textOf(item as Atomic);
  return text === undefined || /^\s*\{|-----BEGIN /.test(text);
}

export function readKey(item: Item): Key {
  if (item instanceof XMap) return fromJwk((name) => item.get(name));
  if (item instanceof XNode) return fromNode(item);
  const text = textOf(item as Atomic);
  if (text !== undefined) return fromText(text);
  throw new XyliteError('XPTY0004', `A key is a string or a map, not ${describeValue(item)}.`);
}

function fromText(text: string): Key {
  if (!/^\s*\{/.test(text)) return fromPem(text);
  let fields: Record<string, unknown>;
  try {
    fields = JSON.parse(text);
  } catch {
    // The parser's message may quote the secret.
    throw badKey('it starts like a JWK, but is no JSON');
  }
  return fromJwk((name) => fields[name]);
}

function fromJwk(field: (name: string) => unknown): Key {
  if (String(field('kty')) !== 'RSA') throw badKey("the field kty of the JWK is not 'RSA'");
  const names = field('d') === undefined ? ALL_NUMBERS.slice(0, 2) : ALL_NUMBERS;
  const numbers = names.map((name) => {
    const number = String(field(name) ?? '');
    if (!/^[\w-]+$/.test(number)) throw badKey(`the JWK has no number in its field ${name}`);
    return [name, number];
  });
  return { jwk: { kty: 'RSA', ...Object.fromEntries(numbers) }, certificates: [] };
}

function fromPem(text: string): Key {
  const blocks = Array.from(text.matchAll(PEM_BLOCK), ([, label, content]) => {
    if (`${label}${content}`.includes('ENCRYPTED')) {
      throw badKey('it is encrypted. Decrypt it first, such as with openssl pkey');
    }
    const bytes = fromBase64(content);
    if (!bytes) throw badKey(`its block ${label} is no base64`);
    return { label, bytes };
  });
  const block = blocks.find(({ label }) => label.endsWith('PRIVATE KEY')) ?? blocks.at(0);
  if (!block) throw badKey('it is neither PEM text nor a JWK');
  const read = KEY_READERS.get(block.label);
  if (!read) throw badKey(`a block ${block.label} holds no RSA key`);
  const certificates = blocks.filter(({ label }) => label === 'CERTIFICATE');
  return { jwk: read(block.bytes), certificates: certificates.map(({ bytes }) => bytes) };
}

/** BaseX takes an element that names a Java keystore. */
function fromNode(node: XNode): Key {
  const text = node.stringValue();
  if (looksLikeKey(text)) return fromText(text);
  const advice = 'Xylite reads no Java keystore: pass the key as PEM text or as a JWK.';
  const root = node.name.local === '' ? childElements(node).at(0) : node;
  if (root?.name.local !== 'digital-certificate') {
    throw new XyliteError('experr:CX0005', `The node holds no key. ${advice}`);
  }
  const type = childElements(root).find(({ name }) => name.local === 'keystore-type');
  const isKnown = JAVA_KEYSTORES.test(type?.stringValue() ?? '');
  throw new XyliteError(isKnown ? 'experr:CX0025' : 'experr:CX0007', advice);
}
