import {
  attributeValue,
  decodeKey,
  ElementReader,
  isJsonNumber,
  JSON_TYPES,
  XNode,
  type JsonOptions,
  type JsonWriter,
  type Pre,
} from '../../interface/index.js';
import { listedName } from './merged-types.js';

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
