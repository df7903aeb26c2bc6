import { createHash, createHmac } from 'node:crypto';
import { describe } from 'vitest';
import { checkQueries } from '../../../support/check-queries.js';

const hex = (query: string) => `(${query}) ! string(xs:hexBinary(.))`;

describe('bin', () => {
  checkQueries(undefined, [
    {
      query: hex(`bin:octal('377'), bin:octal('11223047'), bin:bin('100000001')`),
      result: '00FF\n252627\n0101',
    },
    {
      query: hex(`(1, -1, 9, -100) ! bin:shift(bin:hex('0181'), .)`),
      result: '0302\n00C0\n0200\n0000',
    },
    {
      query: hex(`bin:pack-double(1, 'LE'), bin:pack-float(xs:float('NaN'))`),
      result: '000000000000F03F\n7FC00000',
    },
    {
      title: 'integers of more than eight bytes are packed whole',
      query: `bin:unpack-integer(bin:pack-integer(-12345678901234567890123, 12, 'LE'), 0, 12, 'LE')`,
      result: '-12345678901234567890123',
    },
    { query: `bin:part(bin:hex('0102'), 1, 2)`, error: 'bin:index-out-of-range' },
    { query: `bin:part(bin:hex('0102'), 1, -1)`, error: 'bin:negative-size' },
    { query: `bin:pad-left(bin:hex('01'), 10000000000)`, error: 'XPDY0130' },
    { query: hex(`bin:encode-string('a', 'UTF-16')`), result: 'FEFF0061' },
    { query: `bin:decode-string(bin:hex('fffe41004200'), 'UTF-16')`, result: 'AB' },
    { query: `bin:decode-string(bin:hex('00'))`, error: 'bin:conversion-error', message: 'U+0000' },
    { query: `bin:encode-string('é', 'US-ASCII')`, error: 'bin:conversion-error' },
  ]);
});

describe('convert', () => {
  checkQueries(undefined, [
    { query: `convert:binary-to-string(xs:hexBinary('41ff'))`, error: 'convert:string' },
    {
      query: `('UTF-8', 'ASCII') ! convert:binary-to-string(xs:hexBinary('41ff4201'), ., true())`,
      result: 'A\uFFFDB\uFFFD\nA\uFFFDB\uFFFD',
    },
    { query: `convert:string-to-hex('a', 'morse')`, error: 'convert:encoding' },
    { query: `string(convert:bytes-to-hex((1, -1, 1000)))`, result: '01FFE8' },
    { query: `convert:integer-from-base(convert:integer-to-base(-2, 7), 7)`, result: '-2' },
    { query: `convert:integer-from-base('2', 2)`, error: 'convert:integer' },
    {
      query: `convert:dateTime-to-integer(xs:dateTime('1969-12-31T23:59:59.9985Z'))`,
      result: '-2',
    },
    { query: `convert:decode-key('_0000')`, error: 'convert:key' },
  ]);
});

describe('hashes agree with those of Node', () => {
  const message = 'é'.repeat(100_000);
  const text = `string-join((1 to 100000) ! 'é')`;
  const algorithms = {
    md5: 'MD5',
    sha1: 'SHA',
    sha384: 'sha384',
    'sha512-256': 'SHA-512/256',
    'sha3-256': 'SHA3-256',
  };
  checkQueries(undefined, [
    ...Object.entries(algorithms).map(([inNode, name]) => ({
      query: `string(hash:hash(${text}, '${name}')), crypto:hmac(${text}, 'key', '${name}')`,
      result: [createHash(inNode), createHmac(inNode, 'key')]
        .map((hasher) => hasher.update(message).digest('base64'))
        .join('\n'),
    })),
    // A hasher is used again, and must keep nothing of the text before.
    ...Object.entries(algorithms).map(([inNode, name]) => ({
      query: `('${'x'.repeat(70)}', '', 'é', 'a') ! string(hash:hash(., '${name}'))`,
      result: ['x'.repeat(70), '', 'é', 'a']
        .map((each) => createHash(inNode).update(each).digest('base64'))
        .join('\n'),
    })),
    { query: `hash:hash('a', 'x')`, error: 'hash:algorithm' },
    { query: `crypto:hmac('a', '', 'md5')`, error: 'experr:CX0019' },
    { query: `string(math:crc32('123456789'))`, result: 'CBF43926' },
  ]);
});
