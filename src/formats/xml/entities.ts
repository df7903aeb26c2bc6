import { tick } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { limitExceeded, type Limits } from '../common/limits.js';
import type { XmlOptions } from '../options/load-options.js';
import { PREDEFINED_ENTITIES } from '../common/xml-characters.js';
import { isCorruption } from '../common/corruption.js';
import { lookUp, readExternalEntity, type ExternalText } from './catalog.js';
import { Dtd, type EntityDeclaration } from './dtd.js';
import { referencedCharacter } from './references.js';
import { BARE_AMPERSAND, malformed } from './xml-errors.js';
import { htmlSupport } from '../common/html-support.js';
import { extensionAdvice } from '../../registry/missing-extension.js';

/** A small document may grow as much as one of this many characters. */
const SMALLEST_BASE = 100_000;
/** What a reference costs beyond its text, so that empty entities cannot multiply for free. */
const REFERENCE_COST = 16;
/** Expansion recurses, so this protects the stack. */
const MAX_NESTING = 200;

const DTDS_WITH_HTML_ENTITIES = /XHTML|DTD HTML|MathML/i;

const SUPPLY = 'Load that file with the document, or supply it in the option catalog.';

export interface EntityHost {
  readonly options: XmlOptions;
  readonly limits: Limits;
  charactersRead(): number;
  warn(message: string): void;
}

/** Looks up a document's entities, and keeps their expansion within bounds. */
export class Entities {
  readonly dtd = new Dtd();
  readonly #host: EntityHost;
  /** The references being expanded, outermost first, as they are written. */
  readonly #active: string[] = [];
  readonly #externalTexts = new Map<EntityDeclaration, ExternalText | undefined>();
  #growth = 0;
  #externalSize = 0;

  constructor(host: EntityHost) {
    this.#host = host;
  }

  get nesting(): number {
    return this.#active.length;
  }

  /** Counts a file from the catalog as input. */
  countInput(length: number): void {
    this.#externalSize += length;
  }

  /** Counts characters that are not in the input. */
  grow(length: number): void {
    tick();
    this.#growth += length;
    const { entityExpansion, documentSize } = this.#host.limits;
    const base = Math.max(this.#host.charactersRead() + this.#externalSize, SMALLEST_BASE);
    if (this.#growth > base * entityExpansion) {
      const what = `Entities expand the document to over ${entityExpansion} times its size`;
      throw limitExceeded('entityExpansion', what);
    }
    if (this.#growth > documentSize) {
      throw limitExceeded('documentSize', `Entities expand to over ${documentSize} characters`);
    }
  }

  /** Starts on the replacement text of `&name;` or `%name;`. `leave` ends it. */
  enter(reference: string, text: string): void {
    const active = this.#active;
    if (active.includes(reference)) {
      const circle = [...active.slice(active.indexOf(reference)), reference].join(' → ');
      throw new XyliteError('xylite:entity-limit', `An entity refers to itself: ${circle}.`);
    }
    if (active.length === MAX_NESTING) {
      const message = `Entities are nested more than ${MAX_NESTING} deep, which is the limit.`;
      throw new XyliteError('xylite:entity-limit', message);
    }
    this.grow(text.length + REFERENCE_COST);
    active.push(reference);
  }

  leave(): void {
    this.#active.pop();
  }

  /** The replacement text, or `undefined` for an external entity that was not supplied. */
  textOf(entity: EntityDeclaration): string | undefined {
    if (entity.value !== undefined) return entity.value;
    if (!this.#externalTexts.has(entity)) {
      const host = this.#host;
      const external = readExternalEntity(entity, host.options, (message) => host.warn(message));
      this.#externalTexts.set(entity, external);
      this.countInput(external?.text.length ?? 0);
    }
    return this.#externalTexts.get(entity)?.text;
  }

  /** Like `textOf`, for a part of the DTD. A document loads without one that merely lay beside it. */
  declarationsOf(entity: EntityDeclaration): string | undefined {
    try {
      return this.textOf(entity);
    } catch (error) {
      const { options } = this.#host;
      if (!isCorruption(error) || options.strict || lookUp(entity, options)) throw error;
      this.#host.warn(`${entity.systemId} was not read: ${error.message}`);
      return undefined;
    }
  }

  /** Where an entity that has been read was found, if it came with the document. */
  siblingAddressOf(entity: EntityDeclaration): string | undefined {
    return this.#externalTexts.get(entity)?.siblingAddress;
  }

  /** The replacement text of a general entity. It may have markup and references. */
  replacementText(name: string, inAttribute: boolean): string {
    const entity = this.dtd.entities.get(name) ?? this.#borrowFromHtml(name);
    if (entity.unparsed) throw malformed(`&${name}; refers to an entity that is not XML.`);
    if (inAttribute && entity.value === undefined) {
      throw malformed(`An attribute value cannot refer to the external entity &${name};.`);
    }
    const text = this.textOf(entity);
    if (text !== undefined) return text;
    throw malformed(`The entity &${name}; is in ${entity.systemId}, which was not read. ${SUPPLY}`);
  }

  expandInAttribute(name: string): string {
    const text = this.replacementText(name, true);
    this.enter(`&${name};`, text);
    const value = this.attributeValue(text);
    this.leave();
    return value;
  }

  /** Normalizes the text of an attribute value, and expands its references. */
  attributeValue(text: string): string {
    return text.replace(/[\t\n\r<]|&([^&;]*)(;?)/g, (match, name?: string, end?: string) => {
      if (match === '<') throw malformed("An attribute value cannot contain '<'. Write &lt;.");
      if (name === undefined) return ' ';
      if (end === '') throw malformed(BARE_AMPERSAND);
      return (
        PREDEFINED_ENTITIES.get(name) ?? referencedCharacter(name) ?? this.expandInAttribute(name)
      );
    });
  }

  #borrowFromHtml(name: string): EntityDeclaration {
    const { publicId = '', systemId = '' } = this.dtd.externalSubset;
    const expected = DTDS_WITH_HTML_ENTITIES.test(`${publicId} ${systemId}`);
    const reference = `&${name};`;
    const html = htmlSupport.first();
    const characters = html?.decodeReference(reference) ?? reference;
    const mayBorrow = expected || !this.#host.options.strict;
    if (characters === reference || !mayBorrow) {
      const problem =
        this.dtd.unread === undefined
          ? `The entity ${reference} is not declared.`
          : `The entity ${reference} is not declared, unless in ${this.dtd.unread}, which was ` +
            `not read. ${SUPPLY}`;
      const advice = mayBorrow && !html ? extensionAdvice('html', "Using HTML's entities") : '';
      throw malformed(`${problem} ${advice}`.trim());
    }
    if (!expected) {
      const { unread } = this.dtd;
      const doubt =
        unread === undefined ? '' : ` It may mean something else in ${unread}. ${SUPPLY}`;
      this.#host.warn(`The entity ${reference} is not declared; HTML's was used.${doubt}`);
    }
    const entity = { value: characters.replace(/[<&]/g, (mark) => `&#${mark.charCodeAt(0)};`) };
    this.dtd.entities.set(name, entity);
    return entity;
  }
}
