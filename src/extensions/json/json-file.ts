/** Writes a document as the JSON file that it came from. */
import {
  ATTRIBUTE,
  ELEMENT,
  indentAt,
  JsonWriter,
  names,
  noPlaceFor,
  onlyRoot,
  optionEntries,
  OptionReader,
  readJsonOptions,
  TEXT,
  unwritableFile,
  writeBasicJson,
  XNode,
  XyliteError,
  type Output,
} from '../../interface/index.js';
import { placeOf, type JsonLayout } from './json-layout.js';
import { writeJsonml } from './jsonml.js';
import { TypedElementReader } from './typed-element-reader.js';

export function writeJsonFile(document: XNode, layout: JsonLayout, output: Output): void {
  const options = readJsonOptions(new OptionReader(optionEntries(layout.options), 'xylite:file'));
  const { format, lines = false } = options;
  const isTyped = format !== 'basic' && format !== 'jsonml';
  const root = onlyRoot(document, isTyped ? 'json' : undefined);
  refuseOtherNodes(root, format);
  const writer = new FileWriter(output, layout, lines, isTyped && options.escape === true);
  try {
    if (format === 'basic') writeBasicJson(root, writer);
    else if (format === 'jsonml') writeJsonml(root, writer);
    else new TypedElementReader(writer, options).write(root);
  } catch (error) {
    const isUnfit = error instanceof XyliteError && /^(json:serialize|FOJS)/.test(error.code);
    throw isUnfit ? unwritableFile(error.message.replace(/\.$/, '')) : error;
  }
  output.write(layout.ending ?? '');
}

/** The output method passes over these, and a file must not. */
function refuseOtherNodes({ table, pre }: XNode, format: string | undefined): void {
  for (let row = pre; row < table.end(pre); row++) {
    const kind = table.kind[row];
    if (kind === TEXT) continue;
    const mayHaveNamespace = format === 'jsonml' || (format === 'basic' && kind === ELEMENT);
    const isNamed = kind === ELEMENT || kind === ATTRIBUTE;
    if (isNamed && (mayHaveNamespace || names.get(table.name[row]).uri === '')) continue;
    throw noPlaceFor(new XNode(table, row));
  }
}

interface Container {
  /** Empty for the array of JSON Lines. */
  readonly closer: string;
  /** The space inside its brackets, if it stands on one line. */
  readonly padding: string | undefined;
  isEmpty: boolean;
}

class FileWriter extends JsonWriter {
  override readonly keepsDigits = true;
  readonly #layout: JsonLayout;
  readonly #lines: boolean;
  readonly #holdsEscapes: boolean;
  readonly #alsoEscaped: RegExp;
  readonly #open: Container[] = [];
  #key = '';

  /** If the text `holdsEscapes`, its backslashes are JSON's already. */
  constructor(output: Output, layout: JsonLayout, lines: boolean, holdsEscapes: boolean) {
    super(output, { indentation: layout.indentation, lines });
    const { escapesSlashes, escapesUnicode, escapedMarkup = '' } = layout;
    this.#layout = layout;
    this.#lines = lines;
    this.#holdsEscapes = holdsEscapes;
    const ranges = (escapesSlashes ? '/' : '') + (escapesUnicode ? '\\x80-\\uffff' : '');
    this.#alsoEscaped = new RegExp(`[${ranges}${escapedMarkup.replace(/[^<>&']/g, '')}]`, 'g');
  }

  override quoted(text: string): string {
    const escape = (part: string): string =>
      JSON.stringify(part).slice(1, -1).replace(this.#alsoEscaped, this.#escapeSequence);
    if (!this.#holdsEscapes) return `"${escape(text)}"`;
    const parts = text.split(/(\\(?:["\\/bfnrt]|u[\da-fA-F]{4}))/);
    return `"${parts.map((part, index) => (index % 2 === 1 ? part : escape(part))).join('')}"`;
  }

  override key(json: string): void {
    this.#startMember();
    this.raw(json + (this.#layout.colon ?? (this.indents ? ': ' : ':')));
    this.#key = json;
  }

  override value(json: string): void {
    this.#startMember();
    this.raw(json);
  }

  override open(bracket: '{' | '['): void {
    const parent = this.#open.at(-1);
    const place = placeOf(this.#open.length, this.#key, bracket);
    const isLines = this.#lines && bracket === '[' && !parent;
    this.value(isLines ? '' : bracket);
    const inherited = this.indents && parent?.padding === undefined ? undefined : '';
    this.#open.push({
      closer: isLines ? '' : { '{': '}', '[': ']' }[bracket],
      padding: this.#layout.inline?.[place] ?? inherited,
      isEmpty: true,
    });
  }

  override close(): void {
    const { closer, padding, isEmpty } = this.#open.pop() as Container;
    this.raw(isEmpty ? closer : (padding ?? this.#lineBreak()) + closer);
  }

  #startMember(): void {
    const container = this.#open.at(-1);
    const followsKey = this.#key !== '';
    this.#key = '';
    if (!container || followsKey) return;
    const { closer, padding, isEmpty } = container;
    container.isEmpty = false;
    if (closer === '') this.raw(isEmpty ? '' : '\n');
    else if (padding === undefined) this.raw((isEmpty ? '' : ',') + this.#lineBreak());
    else this.raw(isEmpty ? padding : (this.#layout.comma ?? ','));
  }

  #lineBreak(): string {
    return indentAt(this.#open.length, this.#layout.indentation ?? '');
  }

  readonly #escapeSequence = (unit: string): string => {
    if (unit === '/') return '\\/';
    const digits = unit.charCodeAt(0).toString(16).padStart(4, '0');
    return `\\u${this.#layout.escapesUnicode === 'upper' ? digits.toUpperCase() : digits}`;
  };
}
