import { Deflate, deflateSync, Gunzip, gzipSync, Inflate } from 'fflate';

const fflate = { Deflate, deflateSync, Gunzip, gzipSync, Inflate };

export default (): typeof fflate => fflate;
