/** The requests and replies of BaseX's client protocol. */
import { escapeBytes } from '../../../extensions/common/basex-fields.js';
import { joinBytes } from '../../../formats/common/bytes.js';
import { bytesOf } from '../../../formats/load.js';
import type { Deferred } from './deferred-requests.js';

/** A request in BaseX's client protocol. A command has no code. */
export interface ClientMessage {
  readonly client: number;
  readonly code: number | undefined;
  readonly fields: readonly string[];
  readonly input?: Uint8Array;
  /** Those before it that have had their replies already. */
  readonly deferred?: readonly Deferred[];
}

export interface ClientLogin {
  readonly client: number;
  readonly address: string;
  readonly port: number;
  readonly name: string;
  readonly nonce: string;
  readonly answer: string;
}

/** A string stands for its UTF-8. */
export type Bytes = string | Uint8Array;

export const SUCCESS = '\0';
export const FAILURE = '\x01';

/** Escaped, and with its end. Text seldom has anything to escape, and then stays a string. */
export function field(content: Bytes): Bytes {
  if (typeof content === 'string' && !content.includes('\0')) return `${content}\0`;
  return joinBytes([escapeBytes(bytesOf(content)), Uint8Array.of(0)]);
}

export function joined(parts: readonly Bytes[]): Bytes {
  const isText = parts.every((part) => typeof part === 'string');
  return isText ? parts.join('') : joinBytes(parts.map(bytesOf));
}

export function durationSince(start: number): string {
  return `${(performance.now() - start).toFixed(2)} ms`;
}
