/**
 * Makes a WebAssembly module stoppable. Every loop counts a new global down, and at zero calls the
 * new import `xylite.checkpoint`, which throws or gives the next count. Without that, only a new
 * worker could stop it, which Node and memory stores do not have.
 */
import { join, number, Reader, sized, skipOperands, vector } from './binary-format.js';

const HEADER_LENGTH = 8;
const [CUSTOM, TYPE, IMPORT, GLOBAL, EXPORT, START, ELEMENT, CODE] = [0, 1, 2, 6, 7, 8, 9, 10];
const [LOOP, IF, END, CALL, GLOBAL_GET, GLOBAL_SET] = [0x03, 0x04, 0x0b, 0x10, 0x23, 0x24];
const [I32_CONST, I32_EQZ, I32_SUB] = [0x41, 0x45, 0x6b];
const [I32, NO_RESULT, FUNCTION_TYPE] = [0x7f, 0x40, 0x60];
const FUNCTION_KIND = 0;
const MUTABLE = 1;

export function withCheckpoints(binary) {
  const sections = sectionsOf(binary);
  const read = (id) => new Reader(sections.get(id));
  /** Gives the new item's index. */
  const append = (id, item) => {
    const reader = read(id);
    const count = reader.number();
    sections.set(id, join([number(count + 1), reader.rest(), join(item)]));
    return count;
  };

  read(IMPORT).vector(checkImport);
  const type = append(TYPE, [FUNCTION_TYPE, 0, 1, I32]);
  const names = ['xylite', 'checkpoint'].map((name) => sized(Buffer.from(name)));
  const checkpoint = append(IMPORT, [...names, FUNCTION_KIND, number(type)]);
  const counter = append(GLOBAL, [I32, MUTABLE, I32_CONST, 0, END]);

  // Imports are numbered first, so every function of the module moves up by one.
  const renumber = (index) => number(index < checkpoint ? index : index + 1);
  const countdown = countdownCode(counter, checkpoint);
  const rewrite = (id, item) => sections.set(id, vector(read(id).vector(item)));
  rewrite(EXPORT, (reader) => rewriteExport(reader, renumber));
  rewrite(ELEMENT, (reader) => rewriteTableContent(reader, renumber));
  rewrite(CODE, (reader) => sized(rewriteBody(new Reader(reader.sized()), renumber, countdown)));
  if (sections.has(START)) sections.set(START, renumber(read(START).number()));

  const body = [...sections].flatMap(([id, content]) => [id, sized(content)]);
  return join([binary.subarray(0, HEADER_LENGTH), ...body]);
}

/** By id, in their order. Custom ones are left out, as they may name functions by number. */
function sectionsOf(binary) {
  const reader = new Reader(binary.subarray(HEADER_LENGTH));
  const sections = new Map();
  while (!reader.isDone) sections.set(reader.byte(), reader.sized());
  sections.delete(CUSTOM);
  return sections;
}

function checkImport(reader) {
  const name = [reader.sized(), reader.sized()].map((part) => Buffer.from(part)).join('.');
  if (reader.byte() !== FUNCTION_KIND) throw new Error(`The import ${name} is no function.`);
  reader.number();
}

function countdownCode(counter, checkpoint) {
  const get = [GLOBAL_GET, ...number(counter)];
  const set = [GLOBAL_SET, ...number(counter)];
  const refill = [get, I32_EQZ, IF, NO_RESULT, CALL, number(checkpoint), set, END];
  return join([...refill, get, I32_CONST, 1, I32_SUB, set]);
}

function rewriteExport(reader, renumber) {
  const [name, kind, index] = [reader.sized(), reader.byte(), reader.number()];
  return join([sized(name), kind, kind === FUNCTION_KIND ? renumber(index) : number(index)]);
}

function rewriteTableContent(reader, renumber) {
  const start = reader.position;
  const [form, opcode, , end] = [reader.number(), reader.byte(), reader.number(), reader.byte()];
  if (form !== 0 || opcode !== I32_CONST || end !== END) {
    throw new Error('A table is filled in an unknown way.');
  }
  const head = reader.bytes.subarray(start, reader.position);
  return join([head, vector(reader.vector(() => renumber(reader.number())))]);
}

function rewriteBody(reader, renumber, countdown) {
  const parts = [];
  let copied = 0;
  const copy = () => parts.push(reader.bytes.subarray(copied, (copied = reader.position)));
  // The local variables: a count and a type each.
  reader.vector(() => [reader.number(), reader.byte()]);
  while (!reader.isDone) {
    const opcode = reader.byte();
    if (opcode === CALL) {
      copy();
      parts.push(renumber(reader.number()));
      copied = reader.position;
      continue;
    }
    skipOperands(reader, opcode);
    if (opcode !== LOOP) continue;
    copy();
    parts.push(countdown);
  }
  copy();
  return join(parts);
}
