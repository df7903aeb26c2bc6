import {
  binaryBytes,
  contextual,
  serializationOptions,
  XyliteError,
  type Builtin,
  type Call,
  type Integer,
} from '../../../interface/index.js';
import { filesOf, WRITES } from '../system/files.js';
import { appendingEncoder, encodeWholeFile, serializedBytes, type Encoder } from './file-bytes.js';

type Produce = (encode: Encoder) => Uint8Array;

function write(call: Call, given: string, produce: Produce): undefined {
  const files = filesOf(call);
  files.write(files.locate(given), produce(encodeWholeFile));
}

function append(call: Call, given: string, produce: Produce): undefined {
  const files = filesOf(call);
  const path = files.locate(given);
  const length = Math.min(files.writable(path), 2);
  const head = (): Uint8Array | undefined =>
    length === 0 ? undefined : files.system.read(path, { offset: 0, length });
  files.system.write(path, produce(appendingEncoder(head)), 'end');
}

function writeAt(call: Call, given: string, bytes: Uint8Array, offset: Integer): undefined {
  const files = filesOf(call);
  const path = files.locate(given);
  const size = files.writable(path);
  if (offset < 0 || offset > size) {
    const message = `'${path}' has ${size} bytes, and so no offset ${offset}.`;
    throw new XyliteError('file:out-of-range', message);
  }
  files.system.write(path, bytes, Number(offset));
}

function joinLines(call: Call, lines: readonly string[]): string {
  const { lineSeparator } = filesOf(call).paths;
  return lines.length === 0 ? '' : lines.join(lineSeparator) + lineSeparator;
}

/** The three functions that `write` and `append` have alike. */
function textFunctions(verb: 'write' | 'append', store: typeof write): Builtin[] {
  return [
    contextual(
      `file:${verb}($file as xs:string, $value as item()*, $options? as item()?) as empty-sequence()`,
      (call, path, value, options) => {
        const parameters = serializationOptions(options, `file:${verb}`, call.static.strict);
        return store(call, path, (encode) => serializedBytes(value, parameters, encode));
      },
      WRITES,
    ),
    contextual(
      `file:${verb}-text($file as xs:string, $value as xs:string, $encoding? as xs:string?) as empty-sequence()`,
      (call, path, text, encoding) => store(call, path, (encode) => encode(text, encoding)),
      WRITES,
    ),
    contextual(
      `file:${verb}-text-lines($file as xs:string, $lines as xs:string*, $encoding? as xs:string?) as empty-sequence()`,
      (call, path, lines, encoding) =>
        store(call, path, (encode) => encode(joinLines(call, lines), encoding)),
      WRITES,
    ),
  ];
}

export const writingFunctions: Builtin[] = [
  ...textFunctions('write', write),
  ...textFunctions('append', append),
  contextual(
    'file:write-binary($file as xs:string, $value as xs:anyAtomicType, $offset? as xs:integer?) as empty-sequence()',
    (call, path, value, offset) =>
      offset === undefined
        ? write(call, path, () => binaryBytes(value))
        : writeAt(call, path, binaryBytes(value), offset),
    WRITES,
  ),
  contextual(
    'file:append-binary($file as xs:string, $value as xs:anyAtomicType) as empty-sequence()',
    (call, path, value) => append(call, path, () => binaryBytes(value)),
    WRITES,
  ),
];
