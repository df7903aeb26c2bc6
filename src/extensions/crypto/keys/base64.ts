import { Binary, encodeBase64, xs } from '../../../interface/index.js';

/** `undefined` if the text is no base64. White space is ignored. */
export function fromBase64(text: string): Uint8Array | undefined {
  return Binary.tryParse(text.replace(/\s+/g, ''), xs.base64Binary)?.bytes;
}

/** A big-endian number as a JWK has it: without leading zeros, in the URL form of base64. */
export function toJwkNumber(bytes: Uint8Array): string {
  const digits = encodeBase64(bytes.subarray(Math.max(bytes.findIndex(Boolean), 0)));
  return digits.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

export function jwkNumberInBase64(number: string): string {
  const digits = number.replaceAll('-', '+').replaceAll('_', '/');
  return digits.padEnd(Math.ceil(digits.length / 4) * 4, '=');
}
