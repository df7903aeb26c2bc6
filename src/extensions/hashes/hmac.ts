import {
  builtin,
  bytesOf,
  encodeBase64,
  encodeHex,
  XyliteError,
  type Builtin,
} from '../../interface/index.js';
import { digestOf, hashAlgorithm } from './hash.js';
import loadHashes from './hashes.deferred.js';

export const hmacFunctions: Builtin[] = [
  builtin(
    'crypto:hmac($data as xs:anyAtomicType, $key as xs:anyAtomicType, $algorithm as xs:string, $encoding? as xs:string) as xs:string',
    (data, key, name, encoding = 'base64') => {
      const secret = bytesOf(key);
      if (secret.length === 0) throw new XyliteError('experr:CX0019', 'The key is empty.');
      if (encoding !== 'base64' && encoding !== 'hex') {
        throw new XyliteError('experr:CX0014', `The encoding '${encoding}' is not base64 or hex.`);
      }
      const hasher = loadHashes().hmac.create(hashAlgorithm(name, 'experr:CX0013'), secret);
      const code = digestOf(hasher, bytesOf(data));
      return encoding === 'hex' ? encodeHex(code) : encodeBase64(code);
    },
  ),
];
