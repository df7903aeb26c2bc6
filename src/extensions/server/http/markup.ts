import { withLegalCharacters } from '../../../interface/index.js';

/** For text and attribute values alike. */
export function escaped(text: string): string {
  return withLegalCharacters(text).replace(/[&<>"\t\n\r]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
