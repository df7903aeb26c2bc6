import { joinBytes, NO_BYTES, tick, type Limits } from '../../../interface/index.js';
import loadBzip2 from './bzip2.deferred.js';
import { checkUnpackedSize, damagedArchive } from './inflate.js';

const BLOCK_UNIT = 100_000;
/** The decoder cannot wait inside a block, which has at most 900,000 symbols of 20 bits. */
const LONGEST_BLOCK = 2_400_000;
const PIECE_LENGTH = 1 << 16;

/** Unpacks bzip2 as it arrives, with any number of streams in a row. */
export class Bzip2Reader {
  readonly #limits: Limits;
  readonly #deliver: (bytes: Uint8Array) => void;
  #packed = NO_BYTES;
  #nextByte = 0;
  /** Its lowest `#bitsLeft` bits are unread. */
  #currentByte = 0;
  #bitsLeft = 0;
  #waiting: Uint8Array[] = [];
  #waitingLength = 0;
  #block = new Int32Array(0);
  /** `null` between streams. */
  #checksum: number | null = null;
  #piece = new Uint8Array(PIECE_LENGTH);
  #pieceLength = 0;
  #size = 0;

  constructor(limits: Limits, deliver: (bytes: Uint8Array) => void) {
    this.#limits = limits;
    this.#deliver = deliver;
  }

  write(bytes: Uint8Array): void {
    this.#waiting.push(new Uint8Array(bytes));
    this.#waitingLength += bytes.length;
    if (this.#waitingLength > LONGEST_BLOCK / 4) this.#unpackUpTo(LONGEST_BLOCK);
  }

  end(): void {
    this.#unpackUpTo(0);
    if (this.#checksum !== null) throw damagedArchive('it is cut off');
    this.#flush();
  }

  #unpackUpTo(reserve: number): void {
    this.#packed = joinBytes([this.#packed.subarray(this.#nextByte), ...this.#waiting]);
    this.#nextByte = 0;
    this.#waiting = [];
    this.#waitingLength = 0;
    try {
      while (this.#packed.length - this.#nextByte > reserve) this.#step();
    } catch (error) {
      if (!(error instanceof loadBzip2().Bzip2Error)) throw error;
      throw damagedArchive(`its packed data is damaged (${error.message})`);
    }
  }

  #step(): void {
    const bzip2 = loadBzip2();
    tick();
    if (this.#checksum !== null) {
      const block = this.#block;
      const before = this.#checksum;
      this.#checksum = bzip2.decompress(this.#readBits, this.#take, block, block.length, before);
    } else if (this.#packed[this.#nextByte] === 0) {
      this.#nextByte++;
    } else {
      const length = bzip2.header(this.#readBits) * BLOCK_UNIT;
      if (length !== this.#block.length) this.#block = new Int32Array(length);
      this.#checksum = 0;
    }
  }

  readonly #readBits = (count: number | null): number => {
    if (count === null) this.#bitsLeft = 0;
    let value = 0;
    for (let wanted = count ?? 0; wanted > 0;) {
      if (this.#bitsLeft === 0) {
        if (this.#nextByte === this.#packed.length) throw damagedArchive('it is cut off');
        this.#currentByte = this.#packed[this.#nextByte++];
        this.#bitsLeft = 8;
      }
      const taken = Math.min(wanted, this.#bitsLeft);
      this.#bitsLeft -= taken;
      wanted -= taken;
      value = (value << taken) | ((this.#currentByte >> this.#bitsLeft) & ((1 << taken) - 1));
    }
    return value;
  };

  readonly #take = (byte: number): void => {
    this.#piece[this.#pieceLength++] = byte;
    if (this.#pieceLength === PIECE_LENGTH) this.#flush();
  };

  #flush(): void {
    tick(PIECE_LENGTH >> 4);
    this.#size += this.#pieceLength;
    checkUnpackedSize(this.#size, this.#limits);
    this.#deliver(this.#piece.slice(0, this.#pieceLength));
    this.#pieceLength = 0;
  }
}
