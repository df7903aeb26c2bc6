import { Deflate, deflateSync, gzipSync, Inflate } from 'fflate';

const fflate = { Deflate, deflateSync, gzipSync, Inflate };

export default (): typeof fflate => fflate;
