import { encodeBase64 } from '../../../interface/index.js';
import { digestOf, loadHashes } from '../../hashes/extension.js';

/** A short key for the journal that no other bytes have. */
export function fingerprint(bytes: Uint8Array): string {
  return encodeBase64(digestOf(loadHashes().sha256.create(), bytes));
}
