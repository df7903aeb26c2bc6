/** Reads and writes the parts of WebAssembly's binary format that `checkpoints.js` changes. */

export class Reader {
  position = 0;

  constructor(bytes) {
    this.bytes = bytes;
  }

  get isDone() {
    return this.position >= this.bytes.length;
  }

  byte() {
    return this.bytes[this.position++];
  }

  /** An unsigned LEB128 number. It also steps over a signed one. */
  number() {
    let value = 0;
    for (let factor = 1; ; factor *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * factor;
      if (byte < 0x80) return value;
    }
  }

  take(length) {
    return this.bytes.subarray(this.position, (this.position += length));
  }

  /** A name, a section or a function's body, which all start with their length. */
  sized() {
    return this.take(this.number());
  }

  rest() {
    return this.take(this.bytes.length - this.position);
  }

  vector(readItem) {
    return Array.from({ length: this.number() }, () => readItem(this));
  }
}

/** A part is a byte, or a list of bytes. */
export function join(parts) {
  return Buffer.concat(
    parts.map((part) => Uint8Array.from(part.length === undefined ? [part] : part)),
  );
}

export function number(value) {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...number(value >>> 7)];
}

export const sized = (bytes) => join([number(bytes.length), bytes]);

export const vector = (items) => join([number(items.length), ...items]);

const PREFIXED = 0xfc;
const FLOAT_BYTES = { 0x43: 4, 0x44: 8 };
const BRANCH_TABLE = 0x0e;

/** From which opcode to which, and how many numbers follow each. */
const OPERAND_COUNTS = [
  [0x00, 0x01, 0], // unreachable, nop
  [0x02, 0x04, 1], // block, loop, if
  [0x05, 0x05, 0], // else
  [0x0b, 0x0b, 0], // end
  [0x0c, 0x0d, 1], // br, br_if
  [0x0f, 0x0f, 0], // return
  [0x11, 0x11, 2], // call_indirect
  [0x1a, 0x1b, 0], // drop, select
  [0x20, 0x26, 1], // variables and tables
  [0x28, 0x3e, 2], // loads and stores
  [0x3f, 0x42, 1], // memory.size, memory.grow, integer constants
  [0x45, 0xc4, 0], // arithmetic
];

/** The same after the prefix: saturating conversions, and then operations on ranges of memory. */
const PREFIXED_OPERAND_COUNTS = [0, 0, 0, 0, 0, 0, 0, 0, 2, 1, 2, 1];

/** Steps over what follows an opcode. It throws for one that it does not know. */
export function skipOperands(reader, opcode) {
  if (opcode in FLOAT_BYTES) return void reader.take(FLOAT_BYTES[opcode]);
  const count = operandCount(reader, opcode);
  if (count === undefined) throw new Error(`The opcode 0x${opcode.toString(16)} is unknown.`);
  for (let index = 0; index < count; index++) reader.number();
}

function operandCount(reader, opcode) {
  if (opcode === BRANCH_TABLE) return reader.number() + 1;
  if (opcode === PREFIXED) return PREFIXED_OPERAND_COUNTS[reader.number()];
  return OPERAND_COUNTS.find(([first, last]) => opcode >= first && opcode <= last)?.[2];
}
