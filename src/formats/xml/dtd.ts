import type { IdDeclaration } from '../../table/node-table.js';
import type { ExternalId } from '../options/load-options.js';

export interface EntityDeclaration extends ExternalId {
  /** The replacement text; absent for an external entity. */
  readonly value?: string;
  /** The address of the file that declares it, which its own address is relative to. */
  readonly base?: string;
  /** Whether it has a notation, and so is not XML. */
  readonly unparsed?: boolean;
}

export interface AttributeDeclaration {
  /** `CDATA`, `ID`, `NMTOKEN` and so on. An enumeration counts as `NMTOKEN`. */
  readonly type: string;
  readonly defaultValue?: string;
}

/** The declarations that change what a document means. The first of each name counts. */
export class Dtd {
  readonly entities = new Map<string, EntityDeclaration>();
  readonly parameterEntities = new Map<string, EntityDeclaration>();
  /** By element name, then by attribute name. */
  readonly attributes = new Map<string, Map<string, AttributeDeclaration>>();
  externalSubset: ExternalId = {};
  /** The address of an external DTD or parameter entity that the catalog does not have. */
  unread: string | undefined;

  /** Whether the DOCTYPE could only be read by passing over a fault. */
  isBroken = false;

  hasNamespaceDefaults(): boolean {
    return [...this.attributes.values()].some((declarations) =>
      [...declarations].some(
        ([name, { defaultValue }]) =>
          defaultValue !== undefined && /^xmlns$|^(?!xml:).+:/.test(name),
      ),
    );
  }

  idDeclarations(): IdDeclaration[] {
    const found: IdDeclaration[] = [];
    for (const [element, declarations] of this.attributes) {
      for (const [attribute, { type }] of declarations) {
        if (type === 'ID' || type === 'IDREF' || type === 'IDREFS') {
          found.push({ element, attribute, type });
        }
      }
    }
    return found;
  }
}

/** The value of an attribute whose type is not CDATA. Only U+0020 counts as a space here. */
export function normalizeTokens(value: string): string {
  return value.includes(' ') ? value.replace(/ +/g, ' ').replace(/^ | $/g, '') : value;
}
