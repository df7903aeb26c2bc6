import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, randomBytes } from '@noble/hashes/utils.js';

export { concatBytes } from '@noble/hashes/utils.js';

const encoder = new TextEncoder();
const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
/** As many arguments as any engine takes in one call. */
const BASE64_STEP = 0x6000;

export function encode(text: string): Uint8Array {
  return encoder.encode(text);
}

/** `undefined` unless the bytes are UTF-8. */
export function decode(bytes: Uint8Array): string | undefined {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/** By the byte order mark or the declaration. `undefined` if the bytes are not in that encoding. */
export function decodeXml(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 200));
  const marked = { '\xff\xfe': 'utf-16le', '\xfe\xff': 'utf-16be' }[start.slice(0, 2)];
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(start)?.[1];
  try {
    return new TextDecoder(marked ?? declared, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

export function hashOf(bytes: Uint8Array): string {
  return bytesToHex(sha256(bytes)).slice(0, 32);
}

export function randomName(): string {
  return bytesToHex(randomBytes(6));
}

export function toBase64(bytes: Uint8Array): string {
  const parts: string[] = [];
  for (let start = 0; start < bytes.length; start += BASE64_STEP) {
    parts.push(btoa(String.fromCharCode(...bytes.subarray(start, start + BASE64_STEP))));
  }
  return parts.join('');
}

export function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}
