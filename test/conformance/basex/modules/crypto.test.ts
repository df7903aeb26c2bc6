import { crypto } from '../../../../src/extensions/crypto.js';
import { checkArea } from './area.js';

const NO_DES = 'DES is broken, and neither WebCrypto nor @noble/ciphers has it.';

checkArea('crypto', [crypto], {
  'crypto-des-round-trip': NO_DES,
  'crypto-decrypt-fixed-des': NO_DES,
  'crypto-signed-dsa': 'DSA is withdrawn, and WebCrypto does not have it.',
});
