import {
  base64Of,
  copyBytes,
  decodeText,
  MapBuilder,
  NO_BYTES,
  Untyped,
  withLegalCharacters,
  type Item,
} from '../../../interface/index.js';
import { parseMediaType } from '../http/media-types.js';
import type { WebRequest } from '../http/messages.js';
import { splitParts } from '../http/multipart.js';

/** The fields of an HTML form. The files of one field are a map from their names to their bytes. */
export class Form {
  readonly fields = new Map<string, Item[]>();

  constructor({ headers, body = NO_BYTES }: WebRequest) {
    const type = parseMediaType(headers['content-type'] ?? '');
    if (type.name === 'application/x-www-form-urlencoded') {
      for (const [name, value] of new URLSearchParams(new TextDecoder().decode(body))) {
        this.#add(name, new Untyped(withLegalCharacters(value)));
      }
    }
    if (type.name !== 'multipart/form-data') return;
    const uploads = new Map<string, MapBuilder>();
    for (const { name, fileName, bytes, type: partType } of splitParts(body, type)) {
      if (name === undefined) continue;
      if (fileName === undefined) {
        const text = decodeText(bytes, partType.parameters.get('charset'));
        this.#add(name, new Untyped(withLegalCharacters(text)));
        continue;
      }
      const files = uploads.get(name) ?? new MapBuilder();
      // A browser sends a part without a name where no file was chosen.
      if (fileName !== '') files.set(withLegalCharacters(fileName), base64Of(copyBytes(bytes)));
      uploads.set(name, files);
    }
    for (const [name, files] of uploads) this.#add(name, files.build());
  }

  #add(name: string, item: Item): void {
    const legalName = withLegalCharacters(name);
    const items = this.fields.get(legalName) ?? [];
    items.push(item);
    this.fields.set(legalName, items);
  }
}
