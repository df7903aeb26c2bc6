/** Reads `<sql:parameters>`. */
import {
  cast,
  childElements,
  MODULE_NAMESPACES,
  quoted,
  xs,
  XyliteError,
  type AtomicType,
  type Binary,
  type XNode,
} from '../../interface/index.js';

/** A `bigint` is bound as an integer, and a `number` as a real. */
export type Parameter = string | bigint | number | Uint8Array | null;

/** Gives `undefined`, or throws, for a text that is not of the type. */
type Conversion = (text: string) => Parameter | undefined;

export const SQL_NAMESPACE = MODULE_NAMESPACES.get('sql') ?? '';

const FLAGS = new Map([
  ['true', 1n],
  ['1', 1n],
  ['false', 0n],
  ['0', 0n],
]);

function integer(bits: number): Conversion {
  return (text) => {
    const value = /^\s*[+-]?\d{1,30}\s*$/.test(text) ? BigInt(text) : undefined;
    return value !== undefined && BigInt.asIntN(bits, value) === value ? value : undefined;
  };
}

function real(text: string): number {
  return Number(String(cast(text, xs.double)).replace('INF', 'Infinity'));
}

/** As text, which is what SQLite's own functions on dates read. */
function checked(type: AtomicType): Conversion {
  return (text) => {
    cast(type === xs.dateTime ? text.trim().replace(' ', 'T') : text, type);
    return text.trim().replace('T', ' ');
  };
}

const CONVERSIONS: ReadonlyMap<string, Conversion> = new Map<string, Conversion>([
  ['string', (text) => text],
  ['short', integer(16)],
  ['int', integer(32)],
  ['long', integer(64)],
  ['double', real],
  ['float', (text) => Math.fround(real(text))],
  ['bigdecimal', checked(xs.decimal)],
  ['boolean', (text) => FLAGS.get(text.trim().toLowerCase())],
  ['date', checked(xs.date)],
  ['time', checked(xs.time)],
  ['timestamp', checked(xs.dateTime)],
  ['blob', (text) => (cast(text, xs.base64Binary) as Binary).bytes],
]);

function requireName(node: XNode, local: string): void {
  if (node.name.local === local && node.name.uri === SQL_NAMESPACE) return;
  throw new XyliteError('XPTY0004', `Expected sql:${local}, but got ${node.name.lexical}.`);
}

function converted(text: string, convert: Conversion): Parameter | undefined {
  try {
    return convert(text);
  } catch (error) {
    if (error instanceof XyliteError && error.code.startsWith('FO')) return undefined;
    throw error;
  }
}

function readParameter(node: XNode): Parameter {
  requireName(node, 'parameter');
  const given = new Map(node.attributes().map((each) => [each.name.lexical, each.stringValue()]));
  const other = [...given.keys()].find((name) => name !== 'type' && name !== 'null');
  if (other !== undefined) {
    throw new XyliteError('sql:attribute', `A parameter has 'type' and 'null', but no '${other}'.`);
  }
  const type = given.get('type');
  if (type === undefined) throw new XyliteError('sql:parameters', 'A parameter needs a type.');
  const convert = CONVERSIONS.get(type.toLowerCase());
  if (!convert) {
    const known = [...CONVERSIONS.keys()].join(', ');
    throw new XyliteError('sql:type', `The type ${quoted(type)} is not one of: ${known}.`);
  }
  if (FLAGS.get(given.get('null')?.trim() ?? '')) return null;
  const value = converted(node.stringValue(), convert);
  if (value !== undefined) return value;
  throw new XyliteError('sql:type', `${quoted(node.stringValue())} is no value of type ${type}.`);
}

export function readParameters(parameters: XNode | undefined): Parameter[] {
  if (!parameters) return [];
  requireName(parameters, 'parameters');
  return childElements(parameters).map(readParameter);
}
