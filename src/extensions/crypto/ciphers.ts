/** A ciphertext is its random initialization vector and then the encrypted bytes, as in BaseX. */
import {
  base64Of,
  builtin,
  bytesOf,
  contextual,
  decodeString,
  joinBytes,
  tickForSlowStep,
  XyliteError,
  type Atomic,
  type Builtin,
} from '../../interface/index.js';
import loadModes from './aes.deferred.js';
import { fingerprint } from './keys/fingerprint.js';

interface Algorithm {
  readonly mode: 'cbc' | 'gcm';
  readonly vectorLength: number;
}

const ALGORITHMS = new Map<string, Algorithm>([
  ['AES', { mode: 'cbc', vectorLength: 16 }],
  ['AES-GCM', { mode: 'gcm', vectorLength: 12 }],
]);
const KEY_LENGTHS = [16, 24, 32];
const BLOCK_LENGTH = 16;
const CODING_ERRORS = { unknownEncoding: 'experr:CX0021', conversion: 'experr:CX0017' };

function algorithmOf(type: string, name: string): Algorithm {
  if (type !== 'symmetric') {
    throw new XyliteError('experr:CX0018', `The type of encryption is 'symmetric', not '${type}'.`);
  }
  const algorithm = ALGORITHMS.get(name);
  if (algorithm) return algorithm;
  const reason = name === 'DES' ? 'is broken, and Xylite does not have it' : 'is unknown';
  throw new XyliteError('experr:CX0021', `The algorithm '${name}' ${reason}. Use AES or AES-GCM.`);
}

function keyOf(given: Atomic): Uint8Array {
  const key = bytesOf(given);
  if (KEY_LENGTHS.includes(key.length)) return key;
  throw new XyliteError('experr:CX0019', `An AES key has 16, 24 or 32 bytes, not ${key.length}.`);
}

function decrypt(data: Uint8Array, key: Uint8Array, { mode, vectorLength }: Algorithm): Uint8Array {
  const [vector, content] = [data.subarray(0, vectorLength), data.subarray(vectorLength)];
  if (vector.length < vectorLength) {
    const message = `The data is shorter than the ${vectorLength} bytes that it must start with.`;
    throw new XyliteError('experr:CX0021', message);
  }
  if (mode === 'cbc' && content.length === 0) return content;
  if (mode === 'cbc' && content.length % BLOCK_LENGTH !== 0) {
    throw new XyliteError(
      'experr:CX0020',
      `The data has ${data.length} bytes, which are no whole blocks of ${BLOCK_LENGTH}. ` +
        'If it is in base64, cast it to xs:base64Binary.',
    );
  }
  try {
    return loadModes()[mode](key, vector).decrypt(content);
  } catch {
    throw new XyliteError('experr:CX0017', 'The key is wrong, or the data has been changed.');
  }
}

export const cipherFunctions: Builtin[] = [
  contextual(
    'crypto:encrypt($data as xs:anyAtomicType, $type as xs:string, $key as xs:anyAtomicType, $algorithm as xs:string) as xs:base64Binary',
    ({ dynamic }, data, type, key, name) => {
      const plain = bytesOf(data);
      const { mode, vectorLength } = algorithmOf(type, name);
      const secret = keyOf(key);
      // GCM must not use one vector for two texts, as it would if another attempt read other data.
      const vector = dynamic.journal.recall(`vector ${name} ${fingerprint(plain)}`, () =>
        crypto.getRandomValues(new Uint8Array(vectorLength)),
      );
      tickForSlowStep();
      return base64Of(joinBytes([vector, loadModes()[mode](secret, vector).encrypt(plain)]));
    },
    { nondeterministic: true },
  ),
  builtin(
    'crypto:decrypt($data as xs:anyAtomicType, $type as xs:string, $key as xs:anyAtomicType, $algorithm as xs:string) as xs:string',
    (data, type, key, name) => {
      const algorithm = algorithmOf(type, name);
      tickForSlowStep();
      const plain = decrypt(bytesOf(data), keyOf(key), algorithm);
      return decodeString(plain, 'utf-8', CODING_ERRORS, true);
    },
  ),
];
