/** Writes the signed document as text, and takes each digest from the parsed text, as a reader will. */
import {
  childElements,
  DOCUMENT,
  ELEMENT,
  encodeBase64,
  inScopeNamespaces,
  parseXmlDocument,
  serializeNode,
  XyliteError,
  type Journal,
  type XNode,
} from '../../../interface/index.js';
import { fingerprint } from '../keys/fingerprint.js';
import { jwkNumberInBase64 } from '../keys/base64.js';
import { badKey, keyOfCertificate } from '../keys/der.js';
import type { Key } from '../keys/read-key.js';
import { newKey, sign } from '../keys/rsa.js';
import { digest, DSIG, ENVELOPED, XPATH } from './algorithms.js';
import type { Canonicalization, HashAlgorithm } from './algorithms.js';
import { canonicalize, escapeAttribute, escapeText } from './canonical-xml.js';
import { dereference, elementsWithId } from './references.js';
import { Selection } from './selection.js';
import { onlyPart } from './signature-element.js';

export interface SignatureSettings {
  readonly canonicalization: Canonicalization;
  readonly digestMethod: HashAlgorithm;
  readonly signatureMethod: HashAlgorithm;
  readonly prefix: string;
  readonly isEnveloping: boolean;
  /** With the namespaces that it may use. */
  readonly xpath?: { readonly text: string; readonly namespaces: ReadonlyMap<string, string> };
  /** Without one, a key is made and thrown away. */
  readonly key?: Key;
}

interface Values {
  readonly digest: string;
  readonly signature?: string;
  readonly key?: Key;
}

export function signedDocument(input: XNode, settings: SignatureSettings, journal: Journal): XNode {
  const draft = new Draft(input, settings);
  const digestValue = digest(settings.digestMethod, draft.referencedText());
  const signedInfo = draft.signedInfoText(digestValue);
  const { key: given, signatureMethod } = settings;
  if (given) checkSigningKey(given);
  const request = new TextEncoder().encode(JSON.stringify([signedInfo, given]));
  const { key, signature } = journal.recall(`sign ${fingerprint(request)}`, async () => {
    const key = given ?? { jwk: await newKey(), certificates: [] };
    return { key, signature: encodeBase64(await sign(key.jwk, signatureMethod.hash, signedInfo)) };
  });
  return draft.parse({ digest: digestValue, signature, key });
}

function checkSigningKey({ jwk, certificates }: Key): void {
  if (jwk.d === undefined) throw badKey('it is public, and signing takes the private one');
  if (certificates.length > 0 && keyOfCertificate(certificates[0]).n !== jwk.n) {
    throw badKey('the first certificate beside it is of another key');
  }
}

function rootOf(input: XNode): XNode {
  const roots = input.kind === DOCUMENT ? childElements(input) : [input];
  if (roots.length === 1 && roots[0].kind === ELEMENT) return roots[0];
  throw new XyliteError('experr:CX0025', 'Only an element, or a document with one, can be signed.');
}

class Draft {
  readonly #settings: SignatureSettings;
  readonly #root: XNode;
  /** The markup on both sides of the signature, or of the root if that goes into the signature. */
  readonly #around: readonly [string, string];
  readonly #object: { readonly id: string; readonly content: string } | undefined;

  constructor(input: XNode, settings: SignatureSettings) {
    this.#settings = settings;
    const root = (this.#root = rootOf(input));
    const siblings = input.kind === DOCUMENT ? input.children() : [];
    const before = siblings.filter(({ pre }) => pre < root.pre).map(serializeNode);
    const after = siblings.filter(({ pre }) => pre > root.pre).map(serializeNode);
    const markup = serializeNode(root);
    const endTag = `</${root.name.lexical}>`;
    if (settings.isEnveloping) {
      const content = [...before, this.#withoutDefaultNamespace(markup), ...after].join('');
      this.#object = { id: unusedId(root), content };
      this.#around = ['', ''];
    } else {
      const isEmpty = markup.endsWith('/>');
      const start = isEmpty ? `${markup.slice(0, -2)}>` : markup.slice(0, -endTag.length);
      this.#around = [before.join('') + start, endTag + after.join('')];
    }
  }

  referencedText(): string {
    const document = this.parse({ digest: '' });
    const signature = this.#signatureIn(document);
    const reference = onlyPart(onlyPart(signature, 'SignedInfo'), 'Reference');
    const text = dereference(reference, signature, document)?.text;
    if (text) return text;
    const message = `The XPath '${this.#settings.xpath?.text}' is true for nothing in the document.`;
    throw new XyliteError('experr:CX0004', message);
  }

  signedInfoText(digestValue: string): string {
    const info = onlyPart(this.#signatureIn(this.parse({ digest: digestValue })), 'SignedInfo');
    return canonicalize(new Selection(info), this.#settings.canonicalization);
  }

  parse(values: Values): XNode {
    const { prefix } = this.#settings;
    const object = this.#object;
    const content = [
      this.#signedInfo(values.digest),
      this.#element('SignatureValue', values.signature),
      values.key ? this.#keyInfo(values.key) : '',
      object ? this.#element('Object', object.content, { Id: object.id }) : '',
    ];
    const declaration = { [prefix === '' ? 'xmlns' : `xmlns:${prefix}`]: DSIG };
    const signature = this.#element('Signature', content.join(''), declaration);
    return parseXmlDocument(this.#around.join(signature));
  }

  #signatureIn(document: XNode): XNode {
    const [root] = childElements(document);
    return this.#object ? root : (childElements(root).at(-1) as XNode);
  }

  /** Otherwise an element in no namespace would fall into the signature's. */
  #withoutDefaultNamespace(markup: string): string {
    const { table, pre, name } = this.#root;
    const start = `<${name.lexical}`;
    if (this.#settings.prefix !== '' || inScopeNamespaces(table, pre).has('')) return markup;
    return `${start} xmlns=""${markup.slice(start.length)}`;
  }

  #signedInfo(digestValue: string): string {
    const { canonicalization, signatureMethod, digestMethod } = this.#settings;
    const reference = [
      this.#transforms(),
      this.#method('DigestMethod', digestMethod.uri),
      this.#element('DigestValue', digestValue),
    ];
    const URI = this.#object ? `#${this.#object.id}` : '';
    const content = [
      this.#method('CanonicalizationMethod', canonicalization.uri),
      this.#method('SignatureMethod', signatureMethod.uri),
      this.#element('Reference', reference.join(''), { URI }),
    ];
    return this.#element('SignedInfo', content.join(''));
  }

  #transforms(): string {
    const { xpath } = this.#settings;
    let transforms = '';
    if (xpath) {
      const declarations = [...xpath.namespaces]
        .filter(([prefix]) => prefix !== this.#settings.prefix)
        .map(([prefix, uri]) => [`xmlns:${prefix}`, uri]);
      const filter = this.#element(
        'XPath',
        escapeText(xpath.text),
        Object.fromEntries(declarations),
      );
      transforms += this.#method('Transform', XPATH, filter);
    }
    if (!this.#object) transforms += this.#method('Transform', ENVELOPED);
    return transforms && this.#element('Transforms', transforms);
  }

  #keyInfo({ jwk: { n = '', e = '' }, certificates }: Key): string {
    const numbers =
      this.#element('Modulus', jwkNumberInBase64(n)) +
      this.#element('Exponent', jwkNumberInBase64(e));
    const value = this.#element('KeyValue', this.#element('RSAKeyValue', numbers));
    const chain = certificates.map((each) => this.#element('X509Certificate', encodeBase64(each)));
    const data = chain.length > 0 ? this.#element('X509Data', chain.join('')) : '';
    return this.#element('KeyInfo', value + data);
  }

  #method(local: string, uri: string, content = ''): string {
    return this.#element(local, content, { Algorithm: uri });
  }

  #element(local: string, content = '', attributes: Record<string, string> = {}): string {
    const { prefix } = this.#settings;
    const name = prefix === '' ? local : `${prefix}:${local}`;
    const pairs = Object.entries(attributes);
    const written = pairs.map(([each, value]) => ` ${each}="${escapeAttribute(value)}"`);
    return `<${name}${written.join('')}>${content}</${name}>`;
  }
}

function unusedId(root: XNode): string {
  let id = 'object';
  for (let number = 2; elementsWithId(root, id).length > 0; number++) id = `object-${number}`;
  return id;
}
