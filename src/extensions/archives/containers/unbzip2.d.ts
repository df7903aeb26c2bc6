/** The package's decoder. Its entry point only wraps that in an asynchronous stream. */
declare module '@openpgp/unbzip2-stream/lib/bzip2.js' {
  /** Reads so many bits, or with `null` moves on to the next whole byte. */
  type BitReader = (count: number | null) => number;

  const bzip2: {
    readonly Bzip2Error: new () => Error;
    /** Gives the size of the stream's blocks, in units of 100,000 bytes. */
    header(bits: BitReader): number;
    /** Unpacks one block. Gives the stream's checksum so far, or `null` at its end. */
    decompress(
      bits: BitReader,
      write: (byte: number) => void,
      block: Int32Array,
      blockLength: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
