import bzip2 from '@openpgp/unbzip2-stream/lib/bzip2.js';

export default (): typeof bzip2 => bzip2;
