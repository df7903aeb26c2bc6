import { declaredXmlEncoding, decodeAll } from '../common/decode.js';
import type { XmlOptions } from '../options/load-options.js';
import {
  findIllegalCharacter,
  normalizeLineEnds,
  withoutByteOrderMark,
} from '../common/xml-characters.js';
import type { EntityDeclaration } from './dtd.js';
import { findSibling } from './siblings.js';
import { illegalCharacter, malformed } from './xml-errors.js';
import type { ExternalId } from '../options/load-options.js';

const SPACE = '[ \\t\\r\\n]';
const pseudoAttribute = (name: string, value: string): string =>
  `${SPACE}+${name}${SPACE}*=${SPACE}*(?:"${value}"|'${value}')`;
const TEXT_DECLARATION = new RegExp(
  `^<\\?xml(?:${pseudoAttribute('version', '1\\.\\d+')})?` +
    `${pseudoAttribute('encoding', '[A-Za-z][\\w.-]*')}${SPACE}*\\?>`,
);

/** The `<?xml … encoding="…"?>` that an external entity may start with, or nothing. */
export function textDeclarationOf(text: string): string {
  return TEXT_DECLARATION.exec(text)?.[0] ?? '';
}

/** What the user has supplied for an identifier. Nothing is ever fetched. */
export function lookUp(id: ExternalId, options: XmlOptions): string | Uint8Array | undefined {
  const { catalog = {}, furtherCatalog } = options;
  for (const key of [id.publicId, id.systemId, id.systemId?.split(/[/\\]/).pop()]) {
    if (key !== undefined && Object.hasOwn(catalog, key)) return catalog[key];
  }
  return furtherCatalog?.(id);
}

/** `address` as seen from the file at `base`. */
export function addressBeside(base: string, address: string): string {
  return /^(\w+:|\/)/.test(address) ? address : base.replace(/[^/]*$/, '') + address;
}

export interface ExternalText {
  readonly text: string;
  /** Set if it came with the document, and not from a catalog. */
  readonly siblingAddress?: string;
}

/** The replacement text of an external entity or DTD, if the user has supplied it. */
export function readExternalEntity(
  id: EntityDeclaration,
  options: XmlOptions,
  warn: (message: string) => void,
): ExternalText | undefined {
  const listed = lookUp(id, options);
  const sibling =
    listed === undefined ? findSibling(options.readSibling, id.systemId ?? '', id.base) : undefined;
  const content = listed ?? sibling?.content;
  if (content === undefined) return undefined;
  const text =
    typeof content === 'string'
      ? withoutByteOrderMark(content)
      : decodeAll(content, {
          declared: declaredXmlEncoding,
          guessLegacy: !options.strict && sibling !== undefined,
          warn: (message) => warn(`${id.systemId}: ${message}`),
        });
  const illegal = findIllegalCharacter(text);
  if (illegal >= 0) {
    throw malformed(`${illegalCharacter(text.charCodeAt(illegal))} It is in ${id.systemId}.`);
  }
  // Files that are whole documents too have an XML declaration rather than a text declaration.
  const declaration = options.strict ? textDeclarationOf(text) : /^<\?xml\s.*?\?>/s.exec(text)?.[0];
  return {
    text: normalizeLineEnds(text.slice(declaration?.length)),
    siblingAddress: sibling?.address,
  };
}
