let table: Int32Array | undefined;

function remainderOf(byte: number): number {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) {
    remainder = remainder & 1 ? (remainder >>> 1) ^ 0xedb88320 : remainder >>> 1;
  }
  return remainder;
}

/** The checksum of zip and gzip. `before` is that of the bytes before these. */
export function crc32(bytes: Uint8Array, before = 0): number {
  const remainders = (table ??= Int32Array.from({ length: 256 }, (_, byte) => remainderOf(byte)));
  let crc = ~before;
  for (let index = 0; index < bytes.length; index++) {
    crc = remainders[(crc ^ bytes[index]) & 0xff] ^ (crc >>> 8);
  }
  return ~crc >>> 0;
}
