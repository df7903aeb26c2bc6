/** The way back from the format `basic`, and what the extension `json` builds the others on. */
import { XyliteError } from '../../errors/xylite-error.js';
import { ELEMENT, TEXT } from '../../table/kinds.js';
import type { Pre } from '../../table/node-table.js';
import { isAllWhitespace } from '../../xdm/atomic/lexical.js';
import { formatDouble, tryParseDouble } from '../../xdm/atomic/numeric.js';
import { attributeValue } from '../../xdm/attribute-value.js';
import { FN_NAMESPACE } from '../../xdm/namespace-uris.js';
import { XNode } from '../../xdm/node.js';
import { isJsonNumber } from './json-parser.js';
import { escapeJson, unescapeJson } from './json-strings.js';
import type { JsonWriter } from './json-writer.js';

/** In the order in which the option `merge` lists them. */
export const JSON_TYPES = ['object', 'array', 'string', 'number', 'boolean', 'null'];

/** How one format spells values as elements. */
export abstract class ElementReader {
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
    if (type === 'number' && this.writer.keepsDigits && isJsonNumber(text)) return text;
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
