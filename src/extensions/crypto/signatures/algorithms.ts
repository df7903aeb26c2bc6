/** The algorithms of XML Signature, by the names of `crypto:generate-signature` and by URI. */
import { encodeBase64, XyliteError } from '../../../interface/index.js';
import { digestOf, hashAlgorithm } from '../../hashes/extension.js';

export const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
export const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
export const ENVELOPED = `${DSIG}enveloped-signature`;
export const XPATH = 'http://www.w3.org/TR/1999/REC-xpath-19991116';
export const XPATH_FILTER = 'http://www.w3.org/2002/06/xmldsig-filter2';
const INCLUSIVE = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';
const INCLUSIVE_11 = 'http://www.w3.org/2006/12/xml-c14n11';
const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
const ENCRYPTION = 'http://www.w3.org/2001/04/xmlenc#';

interface Algorithm {
  /** Absent if it is only read. */
  readonly name?: string;
  readonly uri: string;
}

export interface Canonicalization extends Algorithm {
  readonly form: '1.0' | '1.1' | 'exclusive';
  readonly keepsComments?: boolean;
}

export interface HashAlgorithm extends Algorithm {
  readonly hash: string;
}

/** The first of its algorithms is the default. */
class Family<Member extends Algorithm> {
  constructor(
    private readonly description: string,
    private readonly code: string,
    private readonly members: readonly Member[],
  ) {}

  named(name: string): Member {
    if (name === '') return this.members[0];
    const found = this.members.find((each) => each.name?.toLowerCase() === name.toLowerCase());
    return found ?? this.#refuse(name);
  }

  at(uri: string): Member {
    return this.find(uri) ?? this.#refuse(uri);
  }

  find(uri: string): Member | undefined {
    return this.members.find((each) => each.uri === uri);
  }

  #refuse(given: string): never {
    const known = this.members.flatMap(({ name }) => name ?? []).join(', ');
    const message = `The ${this.description} '${given}' is not supported. Xylite has: ${known}.`;
    throw new XyliteError(this.code, message);
  }
}

export const canonicalizations = new Family<Canonicalization>('canonical form', 'experr:CX0001', [
  {
    name: 'inclusive-with-comments',
    uri: `${INCLUSIVE}#WithComments`,
    form: '1.0',
    keepsComments: true,
  },
  { name: 'inclusive', uri: INCLUSIVE, form: '1.0' },
  {
    name: 'exclusive-with-comments',
    uri: `${EXCLUSIVE}WithComments`,
    form: 'exclusive',
    keepsComments: true,
  },
  { name: 'exclusive', uri: EXCLUSIVE, form: 'exclusive' },
  { uri: `${INCLUSIVE_11}#WithComments`, form: '1.1', keepsComments: true },
  { uri: INCLUSIVE_11, form: '1.1' },
]);

export const digestMethods = new Family<HashAlgorithm>('digest', 'experr:CX0002', [
  { name: 'SHA1', uri: `${DSIG}sha1`, hash: 'SHA-1' },
  { name: 'SHA256', uri: `${ENCRYPTION}sha256`, hash: 'SHA-256' },
  { name: 'SHA384', uri: `${MORE}sha384`, hash: 'SHA-384' },
  { name: 'SHA512', uri: `${ENCRYPTION}sha512`, hash: 'SHA-512' },
]);

export const signatureMethods = new Family<HashAlgorithm>('signature algorithm', 'experr:CX0003', [
  { name: 'RSA_SHA1', uri: `${DSIG}rsa-sha1`, hash: 'SHA-1' },
  { name: 'RSA_SHA256', uri: `${MORE}rsa-sha256`, hash: 'SHA-256' },
  { name: 'RSA_SHA384', uri: `${MORE}rsa-sha384`, hash: 'SHA-384' },
  { name: 'RSA_SHA512', uri: `${MORE}rsa-sha512`, hash: 'SHA-512' },
]);

/** In base64. */
export function digest({ hash }: HashAlgorithm, text: string): string {
  const hasher = hashAlgorithm(hash, 'experr:CX0002').create();
  return encodeBase64(digestOf(hasher, new TextEncoder().encode(text)));
}
