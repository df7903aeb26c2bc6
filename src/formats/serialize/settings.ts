import { XyliteError } from '../../errors/xylite-error.js';
import { repertoireOf } from '../common/encode.js';
import { parseOptionString } from '../options/option-string.js';
import { normalizeParameter, type Method, type Parameters } from './parameters.js';

const NORMALIZATION_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];
const NEUTRAL_SETTING = /^(method=|item-separator=|indent=no|omit-xml-declaration=yes)/;

/** Parameters that have been checked, with their defaults. */
export class Settings {
  readonly method: Method;
  readonly encoding: string;
  /** The characters that can be written as they are; `undefined` for all. */
  readonly repertoire: { has(character: string): boolean } | undefined;
  /** One level of indentation, or `undefined` for none. */
  readonly indentation: string | undefined;
  readonly normalization: string | undefined;
  readonly characterMap: ReadonlyMap<string, string>;
  /** Whether no parameter changes how a node or a string is written. */
  readonly isDefault: boolean;
  readonly #values = new Map<string, string>();

  constructor(parameters: Parameters = new Map()) {
    for (const [name, value] of parameters) {
      this.#values.set(name, normalizeParameter(name, String(value)));
    }
    this.method = (this.get('method') ?? 'basex') as Method;
    this.encoding = this.get('encoding') ?? 'UTF-8';
    this.repertoire = this.#values.has('encoding') ? repertoire(this.encoding) : undefined;
    this.indentation = this.flag('indent') ? this.indentUnit() : undefined;
    this.normalization = normalization(this.get('normalization-form'));
    this.characterMap = parseCharacterMap(this.get('use-character-maps') ?? '');
    this.isDefault = [...this.#values].every(([name, value]) =>
      NEUTRAL_SETTING.test(`${name}=${value}`),
    );
  }

  /** Whether a sequence is its items one after another, with nodes as plain XML. */
  get writesPlainItems(): boolean {
    return this.method === 'basex' && this.isDefault;
  }

  get(name: string): string | undefined {
    return this.#values.get(name);
  }

  flag(name: string, byDefault = false): boolean {
    return this.#values.has(name) ? this.get(name) === 'yes' : byDefault;
  }

  /** Expanded names, as `Q{uri}local`. */
  names(name: string): ReadonlySet<string> {
    return new Set(this.get(name)?.match(/Q\{[^{}]*\}\S+/g));
  }

  indentUnit(): string {
    return (this.flag('tabulator') ? '\t' : ' ').repeat(Number(this.get('indents') ?? 2));
  }
}

function repertoire(encoding: string): Settings['repertoire'] {
  try {
    return repertoireOf(encoding);
  } catch (error) {
    if (!(error instanceof XyliteError)) throw error;
    throw new XyliteError('SESU0007', error.message);
  }
}

function normalization(form = 'none'): string | undefined {
  if (form === 'none') return undefined;
  if (NORMALIZATION_FORMS.includes(form)) return form;
  throw new XyliteError(
    'SESU0011',
    `The normalization form '${form}' is not supported. Use ${NORMALIZATION_FORMS.join(', ')}.`,
  );
}

/** The value of `use-character-maps` for a map. BaseX's `a=b,c=d` cannot hold every one. */
export function formatCharacterMap(map: ReadonlyMap<string, string>): string {
  return map.size === 0 ? '' : JSON.stringify([...map]);
}

function parseCharacterMap(text: string): ReadonlyMap<string, string> {
  let map: Map<unknown, unknown> | undefined;
  try {
    map = text.startsWith('[["') ? new Map(JSON.parse(text) as []) : parseOptionString(text);
  } catch {
    // Reported below.
  }
  const isValid = ([from, to]: unknown[]): boolean =>
    typeof from === 'string' && typeof to === 'string' && [...from].length === 1;
  if (map && [...map].every(isValid)) return map as Map<string, string>;
  throw new XyliteError('SEPM0016', 'A character map must map single characters to strings.');
}
