import { createCipheriv, createDecipheriv, X509Certificate } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { crypto } from '../../../../src/extensions/crypto.js';
import { open, type Store } from '../../../../src/index.js';
import { AWKWARD_DOCUMENT, newRsaKey } from '../../../support/signing.js';

const BILL = '<bill no="7"><to>Mill</to><sum>40</sum></bill>';
const [key, otherKey] = [newRsaKey(), newRsaKey()];
let store: Store;
beforeAll(async () => void (store = await open({ extensions: [crypto] })));
afterAll(() => store.close());

const run = async (query: string, variables = {}) =>
  (await store.query<any>(query, { variables }))[0];

function sign(
  text: string,
  { type = '', prefix = '', xpath = '', secret = key.pem as unknown } = {},
): Promise<string> {
  const call = `crypto:generate-signature(parse-xml($text), 'exclusive', 'SHA256', 'RSA_SHA256', $prefix, $type, $xpath, $secret)`;
  return run(`serialize(${call})`, { text, type, prefix, xpath, secret });
}

const isValid = (text: string, given: unknown = key.publicPem, path = '.') =>
  run(`crypto:validate-signature(parse-xml($text)/${path}, $given)`, { text, given });

describe('ciphers', () => {
  const secret = 'sixteen byte key';

  it('read and write what other programs do, with a new vector each time', async () => {
    const vector = Buffer.alloc(16, 7);
    const cipher = createCipheriv('aes-128-cbc', secret, vector);
    const data = Buffer.concat([vector, cipher.update('Grüße'), cipher.final()]);
    expect(await run(`crypto:decrypt($data, 'symmetric', $secret, 'AES')`, { data, secret })).toBe(
      'Grüße',
    );
    const [first, second] = await store.query<Uint8Array>(
      `(1, 2) ! crypto:encrypt('Grüße', 'symmetric', $secret, 'AES')`,
      { variables: { secret } },
    );
    const decipher = createDecipheriv('aes-128-cbc', secret, first.subarray(0, 16));
    expect(String(Buffer.concat([decipher.update(first.subarray(16)), decipher.final()]))).toBe(
      'Grüße',
    );
    expect(first).not.toEqual(second);
  });

  it('notice every changed byte with AES-GCM', async () => {
    const data = await run(`crypto:encrypt('pay 40', 'symmetric', $secret, 'AES-GCM')`, { secret });
    const decrypt = (data: Uint8Array) =>
      run(`crypto:decrypt($data, 'symmetric', $secret, 'AES-GCM')`, { data, secret });
    expect(await decrypt(data)).toBe('pay 40');
    for (let at = 0; at < data.length; at++) {
      await expect(decrypt(data.with(at, data[at] ^ 1))).rejects.toMatchObject({
        code: 'experr:CX0017',
      });
    }
  });
});

describe('keys', () => {
  const der = (tag: number, ...parts: Buffer[]) => {
    const content = Buffer.concat(parts);
    const { length } = content;
    return Buffer.concat([
      Buffer.from(length < 128 ? [tag, length] : [tag, 0x82, length >> 8, length & 255]),
      content,
    ]);
  };

  /** Nobody has signed it, which makes no difference to reading its key. */
  function certificateOf({ publicKey }: typeof key) {
    const algorithm = der(0x30, der(6, Buffer.from('2a864886f70d01010b', 'hex')), der(5));
    const time = der(0x17, Buffer.from('300101000000Z'));
    const fields = [
      der(0xa0, der(2, Buffer.of(2))),
      der(2, Buffer.of(1)),
      algorithm,
      der(0x30),
      der(0x30, time, time),
      der(0x30),
    ];
    const signed = der(0x30, ...fields, publicKey.export({ type: 'spki', format: 'der' }));
    return new X509Certificate(der(0x30, signed, algorithm, der(3, Buffer.of(0, 1)))).toString();
  }

  it('are read as PEM, as certificates and as JWK', async () => {
    const jwk = key.privateKey.export({ format: 'jwk' });
    const signed = await sign(BILL);
    for (const secret of [
      key.privateKey.export({ type: 'pkcs1', format: 'pem' }),
      jwk,
      JSON.stringify(jwk),
    ]) {
      expect(await sign(BILL, { secret })).toBe(signed);
    }
    const forms = ({ publicKey, ...pair }: typeof key) => [
      pair.publicPem,
      pair.pem,
      publicKey.export({ type: 'pkcs1', format: 'pem' }),
      publicKey.export({ format: 'jwk' }),
      certificateOf({ publicKey, ...pair }),
    ];
    for (const given of forms(key)) expect(await isValid(signed, given)).toBe(true);
    for (const given of forms(otherKey)) expect(await isValid(signed, given)).toBe(false);
  });

  it('bring their certificates into the signature, which is enough to check it', async () => {
    const signed = await sign(BILL, { secret: certificateOf(key) + key.pem });
    const text = signed.replace(/<KeyValue>.*<\/KeyValue>/, '');
    expect(await run('crypto:validate-signature(parse-xml($text))', { text })).toBe(true);
  });

  it.each([
    [key.publicPem, /it is public/],
    [key.pem.replace(/\n.{64}\n-?/, '\n'), /damaged/],
    [
      key.privateKey.export({
        type: 'pkcs8',
        format: 'pem',
        cipher: 'aes-128-cbc',
        passphrase: 'x',
      }),
      /encrypted/,
    ],
    [certificateOf(otherKey) + key.pem, /of another key/],
    [{ kty: 'EC' }, /kty/],
    [{ kty: 'RSA', n: 'AQAB', e: 'AQAB', d: 'AQAB' }, /field p/],
    ['{"d": secret', /is no JSON\.$/],
    ['secret', /neither PEM/],
  ])('that cannot sign say why: %#', async (secret, cause) => {
    await expect(sign(BILL, { secret })).rejects.toMatchObject({
      code: 'experr:CX0019',
      message: expect.stringMatching(cause),
    });
  });

  it('cannot be absent by accident', async () => {
    await expect(isValid(await sign(BILL), null)).rejects.toMatchObject({ code: 'XPTY0004' });
  });
});

describe('a forgery is not valid:', () => {
  it.each(['enveloped', 'enveloping'])('any changed byte of an %s signature', async (type) => {
    const signed = (await sign(BILL, { type })).replace(/<KeyInfo>.*<\/KeyInfo>/, '');
    const changed = Array.from(
      signed,
      (mark, at) => signed.slice(0, at) + (mark === 'A' ? 'Q' : 'A') + signed.slice(at + 1),
    );
    const query = `xquery:fork-join($changed ! (let $text := . return function() {
      try { $text[crypto:validate-signature(parse-xml($text), $given)] } catch * { () } }))`;
    const variables = { changed: [signed, ...changed], given: key.publicPem };
    expect(await store.query(query, { variables })).toEqual([signed]);
  });

  it('content put around, beside or inside the signature', async () => {
    const [enveloped, enveloping] = [await sign(BILL), await sign(BILL, { type: 'enveloping' })];
    const forged = '<bill xmlns="" no="7"><sum>1</sum></bill>';
    const [object] = /<Object.*<\/Object>/.exec(enveloping)!;
    const [signature] = /<Signature .*<\/Signature>/.exec(enveloped)!;
    const forgeries = [
      `<bill><sum>1</sum>${enveloped}</bill>`,
      `<bill><sum>1</sum>${enveloping}</bill>`,
      `<?xml-stylesheet href="other.xsl"?>${enveloping}`,
      enveloped.replace('<KeyInfo>', `<KeyInfo>${forged}`),
      enveloped.replace('</Signature>', `<Object>${forged}</Object></Signature>`),
      enveloping.replace('<Object', `<Object>${forged}</Object><Object`),
      enveloping.replace('<Object', '<Object>pay 1</Object><Object'),
      enveloping.replace(object, `<Object Id="object">${forged}</Object>${object}`),
      enveloping.replace(
        object,
        `<Object>${forged.replace('</bill>', `${object}</bill>`)}</Object>`,
      ),
      BILL.replace('>40<', `>4${signature}0<`),
      BILL.replace('Mill', `Mill${signature}`),
      await sign(forged, { secret: otherKey.pem }),
    ];
    for (const text of forgeries) expect(await isValid(text), text).toBe(false);
    expect(await isValid(forgeries[0], key.publicPem, 'bill/bill')).toBe(true);
    expect(
      await run('crypto:signed-xml(parse-xml($text), $given)', {
        text: forgeries[1],
        given: key.publicPem,
      }),
    ).toContain('<sum>40</sum>');
  });

  it('a stored document that has changed since it was checked', async () => {
    const db = store.db('signed');
    for (const path of ['a.xml', 'b.xml']) await db.put(path, await sign(AWKWARD_DOCUMENT));
    const verdicts = () => db.query(`db:open('signed') ! crypto:validate-signature(.)`);
    expect(await verdicts()).toEqual([true, true]);
    await db.query(`replace value of node doc('signed/b.xml')//@unit with 'USD'`);
    expect(await verdicts()).toEqual([true, false]);
  });
});

describe('an XPath', () => {
  it('signs a part, which is then all that counts as signed', async () => {
    const text = (await sign(BILL, { xpath: 'ancestor-or-self::sum' })).replace('Mill', 'Forger');
    expect(await isValid(text)).toBe(false);
    expect(await run('crypto:signed-xml(parse-xml($text))', { text })).toBe('<sum>40</sum>');
    expect(
      await run('crypto:signed-xml(parse-xml($text))', { text: text.replace('40<', '41<') }),
    ).toBeUndefined();
    expect(await isValid(await sign(BILL, { xpath: '/bill/sum' }))).toBe(true);
  });

  it.each([
    '/absent',
    '/[',
    "doc('signed/a.xml')",
    'db:list()',
    'doc#1',
    "Q{http://www.w3.org/2005/xpath-functions}doc('a')",
  ])('is refused if it selects nothing or is more than XPath 1.0: %s', async (xpath) => {
    await expect(sign(BILL, { xpath })).rejects.toMatchObject({ code: 'experr:CX0004' });
  });
});

it('signs an empty element, a signed document, and one that uses the id of the object', async () => {
  for (const text of [
    '<a/>',
    '<a>text</a>',
    await sign(BILL, { secret: otherKey.pem }),
    '<a id="object"/>',
  ]) {
    for (const type of ['enveloped', 'enveloping'])
      expect(await isValid(await sign(text, { type }))).toBe(true);
  }
});
