import type { Condition, NoteWrite, Write } from '../database/protocol/versions.js';
import { badArgument, checkOptionNames, checkString, typeName } from './page/arguments.js';
import { toWire } from './values.js';

export function checkCondition({ ifVersion }: Condition): Condition['ifVersion'] {
  return ifVersion === undefined || ifVersion === null
    ? ifVersion
    : checkString(ifVersion, 'The option ifVersion');
}

export function checkList<Item>(list: readonly Item[], what: string): readonly Item[] {
  if (Array.isArray(list)) return list;
  throw badArgument(`${what} must be an array, not ${typeName(list)}.`);
}

/** A misspelt condition must not turn into no condition. */
export function prepareWrite(write: Write): Write {
  checkOptionNames(write, ['path', 'content', 'options', 'ifVersion']);
  checkString(write.path, 'The path');
  checkCondition(write);
  if (write.content !== null && !ArrayBuffer.isView(write.content)) {
    checkString(write.content, 'Content other than bytes or null');
  }
  return toWire(write, 'A write') as unknown as Write;
}

export function prepareNote(note: NoteWrite): NoteWrite {
  checkOptionNames(note, ['key', 'data', 'bytes', 'about', 'ifVersion']);
  checkString(note.key, 'The key');
  const data: unknown = JSON.parse(JSON.stringify(note.data ?? null));
  return { ...note, data, bytes: note.bytes && new Uint8Array(note.bytes) };
}
