/** The serialization parameter `canonical`: Canonical XML, and JSON by RFC 8785. */
import {
  isFailure,
  parseXmlDocument,
  serialize,
  XyliteError,
  type Output,
  type Sequence,
  type Settings,
} from '../../interface/index.js';
import { canonicalizations } from './signatures/algorithms.js';
import { canonicalize } from './signatures/canonical-xml.js';
import { Selection } from './signatures/selection.js';

/** Every other parameter is ignored, as each value has just one canonical form. */
export function writeCanonical(value: Sequence, { method }: Settings, output: Output): void {
  const text = serialize(value, new Map([['method', method === 'json' ? 'json' : 'xml']]));
  output.write(method === 'json' ? canonicalJson(JSON.parse(text)) : canonicalXml(text));
}

function canonicalXml(text: string): string {
  try {
    const document = new Selection(parseXmlDocument(text, { strict: true }));
    return canonicalize(document, canonicalizations.named('inclusive-with-comments'));
  } catch (error) {
    if (!isFailure(error)) throw error;
    throw new XyliteError('SERE0024', `Canonical XML must be one document. ${error.message}`);
  }
}

/** The RFC takes its numbers, its escapes and its order of keys from JavaScript. */
function canonicalJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`;
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  const entries = Object.entries(value)
    .sort(([left], [right]) => (left < right ? -1 : 1))
    .map(([key, member]) => `${JSON.stringify(key)}:${canonicalJson(member)}`);
  return `{${entries.join(',')}}`;
}
