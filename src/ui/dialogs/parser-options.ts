import { html, type TemplateResult } from 'lit';
import type { FormatOptions } from '../../index.js';
import { dropDown } from '../controls/drop-down.js';
import { isChecked, valueOf } from '../controls/events.js';
import { field } from './dialog.js';

type Format = NonNullable<FormatOptions['format']>;
type Switch = {
  [Name in keyof FormatOptions]-?: FormatOptions[Name] extends boolean | undefined ? Name : never;
}[keyof FormatOptions];

const FORMATS: [Format, string][] = [
  ['auto', 'Detect'],
  ['xml', 'XML'],
  ['json', 'JSON'],
  ['jsonl', 'JSON Lines'],
  ['csv', 'CSV'],
  ['html', 'HTML'],
  ['text', 'Text'],
  ['zip', 'Archive'],
  ['binary', 'Binary'],
];

/** Each switch, and the formats that it matters for. */
const SWITCHES: [Switch, string, Format[]][] = [
  ['stripWhitespace', 'Strip whitespace between elements', ['auto', 'xml', 'zip']],
  ['stripNamespaces', 'Strip namespaces', ['auto', 'xml', 'zip']],
  ['strict', 'Accept only well-formed XML', ['auto', 'xml', 'zip']],
  ['xinclude', 'Resolve XIncludes', ['auto', 'xml', 'zip']],
  ['fragment', 'Allow several root elements', ['auto', 'xml', 'zip']],
  ['skipBrokenDtd', 'Skip faults in a DTD', ['auto', 'xml', 'zip']],
  ['skipCorrupt', 'Skip documents with errors', ['auto', 'xml', 'zip']],
  ['liberal', 'Accept sloppy JSON', ['json', 'jsonl']],
  ['merge', 'List the types in the root element', ['json', 'jsonl']],
];

const SEPARATORS: [string, string][] = [
  ['', 'Detect'],
  ['comma', 'Comma'],
  ['semicolon', 'Semicolon'],
  ['tab', 'Tab'],
  ['|', 'Vertical bar'],
];

const HEADERS: [string, string][] = [
  ['', 'Detect'],
  ['true', 'Column names'],
  ['false', 'Data'],
];

export function renderParserOptions(
  options: FormatOptions,
  replace: (options: FormatOptions) => void,
): TemplateResult {
  const { format = 'auto', encoding, separator = '', header = '' } = options;
  const set = (change: FormatOptions): void => replace({ ...options, ...change });
  const switches = SWITCHES.filter(([, , formats]) => formats.includes(format)).map(
    ([name, label]) =>
      html`<label class="switch">
        <input
          type="checkbox"
          .checked=${options[name] ?? false}
          @change=${(event: Event) => set({ [name]: isChecked(event) || undefined })}
        />${label}
      </label>`,
  );
  const chooseFormat = (chosen: Format): void =>
    replace({ encoding, format: chosen === 'auto' ? undefined : chosen });
  const encodingField = html`<input
    placeholder="Detect"
    .value=${encoding ?? ''}
    @input=${(event: Event) => set({ encoding: valueOf(event).trim() || undefined })}
  />`;
  const csvFields = [
    field(
      'Separator',
      dropDown('Separator', SEPARATORS, separator, (chosen) =>
        set({ separator: chosen || undefined }),
      ),
    ),
    field(
      'First row',
      dropDown('First row', HEADERS, String(header), (chosen) =>
        set({ header: chosen === '' ? undefined : chosen === 'true' }),
      ),
    ),
  ];
  return html`<details>
    <summary>Parser options</summary>
    <div class="options">
      ${field('Format', dropDown('Format', FORMATS, format, chooseFormat))}
      ${field('Encoding', encodingField)} ${format === 'csv' ? csvFields : ''} ${switches}
    </div>
  </details>`;
}
