import { cbc, gcm } from '@noble/ciphers/aes.js';

const modes = { cbc, gcm };

export default (): typeof modes => modes;
