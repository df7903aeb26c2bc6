/** The way back from the formats `direct`, `attributes` and `basic`. */
import { XyliteError } from '../../errors/xylite-error.js';
import { ELEMENT, TEXT } from '../../table/kinds.js';
import type { Pre } from '../../table/node-table.js';
import { isAllWhitespace } from '../../xdm/atomic/lexical.js';
import { formatDouble, tryParseDouble } from '../../xdm/atomic/numeric.js';
import { attributeValue } from '../../xdm/attribute-value.js';
import { FN_NAMESPACE } from '../../xdm/namespace-uris.js';
import { XNode } from '../../xdm/node.js';
import { decodeKey } from '../common/key-names.js';
import type { JsonOptions } from './json-options.js';
import { isJsonNumber } from './json-parser.js';
import { escapeJson, unescapeJson } from './json-strings.js';
import type { JsonWriter } from './json-writer.js';
import { JSON_TYPES, listedName } from './merged-types.js';

/** How one format spells values as elements. */
abstract class ElementReader {
  protected abstract readonly errorCode: string;

  constructor(protected readonly writer: JsonWriter) {}

  protected abstract typeOf(element: XNode): string;
  /** The key with its quotes. `keys` serves to remember those of one object. */
  protected abstract keyOf(element: XNode, keys: Set<string>): string;
  protected abstract checkArrayMember(element: XNode): void;
  protected abstract scalarOf(type: string, text: string, element: XNode): string;

  protected invalid({ name }: XNode, fault: string): XyliteError {
    return new XyliteError(this.errorCode, `<${name.lexical}> is not JSON: ${fault}.`);
  }

  write(root: XNode): void {
    const { table } = root;
    const open: { element: XNode; end: Pre; keys: Set<string> | undefined }[] = [];
    let row = root.pre;
    do {
      const node = new XNode(table, row);
      const parent = open.at(-1);
      row = table.end(row);
      if (node.kind === ELEMENT) {
        const type = this.typeOf(node);
        if (parent?.keys) this.writer.key(this.keyOf(node, parent.keys));
        else if (parent) this.checkArrayMember(node);
        if (type === 'object' || type === 'array') {
          this.writer.open(type === 'object' ? '{' : '[');
          open.push({ element: node, end: row, keys: type === 'object' ? new Set() : undefined });
          row = table.firstChild(node.pre);
        } else {
          this.#writeScalar(type, node);
        }
      } else if (parent && node.kind === TEXT && !isAllWhitespace(node.stringValue())) {
        throw this.invalid(parent.element, 'an object or an array cannot have text');
      }
      for (; open.at(-1)?.end === row; open.pop()) this.writer.close();
    } while (open.length > 0);
  }

  #writeScalar(type: string, element: XNode): void {
    if (element.children().some(({ kind }) => kind === ELEMENT)) {
      throw this.invalid(element, `it has child elements, but the type ${type}`);
    }
    const text = element.stringValue();
    if (type === 'null' && !isAllWhitespace(text)) throw this.invalid(element, 'null has no text');
    this.writer.value(type === 'null' ? 'null' : this.scalarOf(type, text, element));
  }

  protected numberOf(text: string, element: XNode): string {
    const number = tryParseDouble(text);
    if (number !== undefined && Number.isFinite(number)) return formatDouble(number);
    throw this.invalid(element, `'${text}' is not a finite number`);
  }
}

/** BaseX's formats, where `type` attributes or lists on the root give the types. */
export class TypedElementReader extends ElementReader {
  protected readonly errorCode = 'json:serialize';
  readonly #keysAreNames: boolean;
  readonly #lax: boolean;
  readonly #listedTypes = new Map<string | undefined, string>();
  #root: Pre = -1;

  constructor(writer: JsonWriter, options: JsonOptions) {
    super(writer);
    this.#keysAreNames = options.format !== 'attributes';
    this.#lax = options.lax === true;
  }

  override write(root: XNode): void {
    this.#root = root.pre;
    for (const type of JSON_TYPES) {
      const listed = attributeValue(root, `${type}s`)?.match(/\S+/g) ?? [];
      for (const name of listed) this.#listedTypes.set(name, type);
    }
    super.write(root);
  }

  protected typeOf(element: XNode): string {
    let type = this.#listedTypes.get(listedName(element, this.#keysAreNames)) ?? 'string';
    for (const attribute of element.attributes()) {
      const name = attribute.name.lexical;
      const isList = element.pre === this.#root && JSON_TYPES.includes(name.replace(/s$/, ''));
      if (name === 'type') type = attribute.stringValue();
      else if (!isList && (name !== 'name' || this.#keysAreNames)) {
        throw this.invalid(element, `it has the attribute ${name}`);
      }
    }
    if (JSON_TYPES.includes(type)) return type;
    throw this.invalid(element, `'${type}' is none of the types ${JSON_TYPES.join(', ')}`);
  }

  protected keyOf(element: XNode): string {
    const { local } = element.name;
    if (this.#keysAreNames) {
      const key = decodeKey(local, this.#lax);
      if (key !== undefined) return this.writer.quoted(key);
      throw this.invalid(element, 'an underscore in a name must be doubled, unless lax is set');
    }
    const key = local === 'pair' ? attributeValue(element, 'name') : undefined;
    if (key !== undefined) return this.writer.quoted(key);
    throw this.invalid(element, 'the members of an object are <pair name="…">');
  }

  protected checkArrayMember(element: XNode): void {
    const expected = this.#keysAreNames ? '_' : 'item';
    if (element.name.local === expected) return;
    throw this.invalid(element, `the members of an array are <${expected}>`);
  }

  protected scalarOf(type: string, text: string, element: XNode): string {
    if (type === 'string') return this.writer.quoted(text);
    const token = text.trim();
    if (type === 'number') return isJsonNumber(token) ? token : this.numberOf(text, element);
    if (token === 'true' || token === 'false') return token;
    throw this.invalid(element, `'${text}' is neither true nor false`);
  }
}

const BASIC_ATTRIBUTES = ['key', 'escaped', 'escaped-key'];

/** The format of `fn:json-to-xml`. */
class BasicElementReader extends ElementReader {
  protected readonly errorCode = 'FOJS0006';

  protected typeOf(element: XNode): string {
    const { uri, local } = element.name;
    const type = local === 'map' ? 'object' : local;
    if (uri !== FN_NAMESPACE || local === 'object' || !JSON_TYPES.includes(type)) {
      throw this.invalid(element, `it is not an element of ${FN_NAMESPACE} for a JSON value`);
    }
    for (const { name } of element.attributes()) {
      if (
        name.uri === FN_NAMESPACE ||
        (name.uri === '' && !BASIC_ATTRIBUTES.includes(name.local))
      ) {
        throw this.invalid(element, `it has the attribute ${name.lexical}`);
      }
    }
    return type;
  }

  protected keyOf(element: XNode, keys: Set<string>): string {
    const written = attributeValue(element, 'key');
    if (written === undefined) throw this.invalid(element, 'a member of a map needs a key');
    const isEscaped = this.#flag(element, 'escaped-key');
    const key = isEscaped ? unescapeJson(written, { invalid: invalidEscape }) : written;
    if (keys.has(key)) throw this.invalid(element, `its key '${written}' occurs twice`);
    keys.add(key);
    return isEscaped ? quoteEscaped(written) : this.writer.quoted(written);
  }

  protected checkArrayMember(element: XNode): void {
    if (attributeValue(element, 'key') === undefined) return;
    throw this.invalid(element, 'a member of an array cannot have a key');
  }

  protected scalarOf(type: string, text: string, element: XNode): string {
    if (type === 'number') return this.numberOf(text, element);
    if (type === 'boolean') return String(this.#boolean(text, element));
    return this.#flag(element, 'escaped') ? quoteEscaped(text) : this.writer.quoted(text);
  }

  #flag(element: XNode, name: string): boolean {
    return this.#boolean(attributeValue(element, name) ?? 'false', element);
  }

  #boolean(text: string, element: XNode): boolean {
    if (/^\s*(true|1|false|0)\s*$/.test(text)) return /true|1/.test(text);
    throw this.invalid(element, `'${text}' is neither true nor false`);
  }
}

function invalidEscape(sequence: string): never {
  throw new XyliteError('FOJS0007', `${sequence} is not a JSON escape sequence.`);
}

/** Keeps the escape sequences that are there, and adds those that are missing. */
function quoteEscaped(text: string): string {
  unescapeJson(text, { invalid: invalidEscape });
  return `"${text.replace(/\\.|[^\\]+/g, (part) => (part[0] === '\\' ? part : escapeJson(part)))}"`;
}

/** The element that a node stands for: itself, or the only element of a document. */
export function soleElement(node: XNode): XNode | undefined {
  if (node.kind === ELEMENT) return node;
  const content = node
    .children()
    .filter((each) => each.kind === ELEMENT || (each.kind === TEXT && each.stringValue().trim()));
  return content.length === 1 && content[0].kind === ELEMENT ? content[0] : undefined;
}

export function writeBasicJson(node: XNode, writer: JsonWriter): void {
  const root = soleElement(node);
  if (!root) throw new XyliteError('FOJS0006', 'JSON can only be made of one element.');
  new BasicElementReader(writer).write(root);
}
