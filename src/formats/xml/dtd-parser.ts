import { tick } from '../../errors/watchdog.js';
import { located, XyliteError, type SourcePosition } from '../../errors/xylite-error.js';
import { isName, NAME_CLASS } from '../../xdm/atomic/lexical.js';
import { LineCounter } from '../common/line-counter.js';
import { isPublicId } from '../common/xml-characters.js';
import { DtdScanner, NAME } from './dtd-scanner.js';
import { normalizeTokens, type EntityDeclaration } from './dtd.js';
import type { Entities } from './entities.js';
import { referencedCharacter } from './references.js';
import { BARE_AMPERSAND, malformed } from './xml-errors.js';
import type { ExternalId } from '../options/load-options.js';

const NAME_TOKEN = new RegExp(`[${NAME_CLASS}:]+`, 'uy');
const ATTRIBUTE_TYPE = /CDATA|IDREFS?|ID|ENTITY|ENTITIES|NMTOKENS?|NOTATION/y;
const OCCURRENCE = /[?*+]/y;

export interface DoctypeContext {
  readonly entities: Entities;
  readonly position: SourcePosition;
  readonly standalone: boolean;
  readonly strict: boolean;
  readonly skipBroken: boolean;
  warn(message: string): void;
}

const isMalformed = (error: unknown): error is XyliteError =>
  error instanceof XyliteError && error.code === 'FODC0006';

/** Checks a whole `<!DOCTYPE …>`, and puts its declarations into `context.entities.dtd`. */
export function parseDoctype(text: string, context: DoctypeContext): void {
  const scanner = new DtdScanner(text, context.entities);
  try {
    new DtdParser(scanner, context).doctype();
  } catch (error) {
    if (isMalformed(error) && context.skipBroken) {
      context.entities.dtd.isBroken = true;
      context.warn(`The DOCTYPE is broken, and was not kept: ${error.message}`);
      return;
    }
    if (isMalformed(error)) error.message += ' The option skipBrokenDtd passes over such faults.';
    throw located(error, new LineCounter(context.position).of(text, scanner.offset));
  }
}

class DtdParser {
  readonly #in: DtdScanner;
  readonly #entities: Entities;
  readonly #context: DoctypeContext;
  #openSections = 0;

  constructor(scanner: DtdScanner, context: DoctypeContext) {
    this.#in = scanner;
    this.#entities = context.entities;
    this.#context = context;
  }

  /** XML 1.0, 5.1: what was not read might have overridden the declarations after it. */
  get #ignoring(): boolean {
    const { strict, standalone } = this.#context;
    return this.#in.skippedReference && strict && !standalone;
  }

  doctype(): void {
    const { dtd } = this.#entities;
    this.#in.expect('<!DOCTYPE');
    this.#in.requireSpace();
    this.#in.require(NAME, 'the name of the root element');
    const external = this.#in.space() ? this.#externalId() : undefined;
    dtd.externalSubset = external ?? {};
    this.#in.space();
    const externalText = external && this.#entities.declarationsOf(external);
    if (externalText === undefined) dtd.unread = external?.systemId;
    if (this.#in.take('[')) {
      this.#declarations();
      this.#in.expect(']');
      this.#in.space();
    }
    this.#in.expect('>');
    if (!external || externalText === undefined) return;
    this.#in.enter('the external DTD', externalText, external);
    this.#declarations();
    if (this.#openSections > 0) this.#passOver(this.#in.expected("']]>'"));
    this.#in.leave();
  }

  #declarations(): void {
    const input = this.#in;
    const { level } = input;
    for (;;) {
      tick();
      input.plainSpace();
      input.beginDeclaration();
      if (input.atEnd && input.level === level) return;
      if (input.level === 0 && input.match(/(?=\])/y) !== undefined) return;
      try {
        if (input.atEnd) input.leave();
        else if (!input.followReference() && !this.#declaration()) {
          throw input.expected('a declaration');
        }
      } catch (error) {
        input.unwind();
        this.#passOver(error);
        input.skipDeclaration();
      }
    }
  }

  /** Throws the error again, unless `skipBroken` is set or its file merely lay beside the document. */
  #passOver(error: unknown): void {
    const { strict, skipBroken } = this.#context;
    const { siblingAddress, external } = this.#in;
    if (!isMalformed(error) || !(skipBroken || (siblingAddress && !strict))) throw error;
    const { dtd } = this.#entities;
    if (!external) dtd.isBroken = true;
    dtd.unread ??= siblingAddress;
    const outcome = external ? '' : ', and the DOCTYPE was not kept';
    const place = siblingAddress ?? 'the DTD';
    this.#context.warn(`A declaration in ${place} was skipped${outcome}: ${error.message}`);
  }

  #declaration(): boolean {
    const input = this.#in;
    if (input.take('<!--')) this.#comment();
    else if (input.take('<?')) this.#processingInstruction();
    else if (input.external && input.take('<![')) this.#conditionalSection();
    else if (this.#openSections > 0 && input.take(']]>')) this.#openSections--;
    else if (input.take('<!')) this.#markupDeclaration();
    else return false;
    return true;
  }

  #markupDeclaration(): void {
    const input = this.#in;
    const keywords = 'ELEMENT, ATTLIST, ENTITY or NOTATION';
    const keyword = input.require(/ELEMENT|ATTLIST|ENTITY|NOTATION/y, keywords);
    input.requireSpace();
    if (keyword === 'ELEMENT') this.#element();
    else if (keyword === 'ATTLIST') this.#attributeList();
    else if (keyword === 'ENTITY') this.#entity();
    else this.#notation();
    input.space();
    input.expect('>');
  }

  #comment(): void {
    this.#in.upTo('--');
    if (!this.#in.take('>')) throw malformed("A comment cannot contain '--'.");
  }

  #processingInstruction(): void {
    if (this.#nameWithoutColon('a target').toLowerCase() === 'xml') {
      throw malformed('An XML declaration must be at the start of the document.');
    }
    if (this.#in.plainSpace()) this.#in.upTo('?>');
    else this.#in.expect('?>');
  }

  #conditionalSection(): void {
    const input = this.#in;
    input.space();
    const keyword = input.require(/INCLUDE|IGNORE/y, 'INCLUDE or IGNORE');
    input.space();
    input.expect('[');
    if (keyword === 'INCLUDE') {
      this.#openSections++;
      return;
    }
    let depth = 1;
    while (depth > 0) depth += input.upTo(']]>').split('<![').length - 2;
  }

  #nameWithoutColon(what: string): string {
    const name = this.#in.require(NAME, what);
    if (name.includes(':')) throw malformed(`The name '${name}' cannot have a colon.`);
    return name;
  }

  #element(): void {
    const input = this.#in;
    input.require(NAME, 'an element name');
    input.requireSpace();
    if (input.match(/EMPTY|ANY/y)) return;
    input.expect('(');
    input.space();
    if (input.take('#PCDATA')) this.#mixedContent();
    else this.#elementContent();
  }

  #mixedContent(): void {
    const input = this.#in;
    let hasElements = false;
    for (input.space(); input.take('|'); input.space()) {
      input.space();
      input.require(NAME, 'an element name');
      hasElements = true;
    }
    input.expect(hasElements ? ')*' : ')');
    if (!hasElements) input.take('*');
  }

  #elementContent(): void {
    const input = this.#in;
    /** For each open group, its separator once it has shown one. */
    const groups: (string | undefined)[] = [undefined];
    for (;;) {
      for (input.space(); input.take('('); input.space()) groups.push(undefined);
      input.require(NAME, 'an element name');
      input.match(OCCURRENCE);
      for (input.space(); input.take(')'); input.space()) {
        input.match(OCCURRENCE);
        groups.pop();
        if (groups.length === 0) return;
      }
      const separator = input.require(/[,|]/y, "',', '|' or ')'");
      if ((groups[groups.length - 1] ??= separator) !== separator) {
        throw malformed("A group in a content model cannot have both ',' and '|'.");
      }
    }
  }

  #attributeList(): void {
    const input = this.#in;
    const { attributes } = this.#entities.dtd;
    const element = input.require(NAME, 'an element name');
    while (input.space()) {
      const name = input.match(NAME);
      if (name === undefined) return;
      input.requireSpace();
      const type = this.#attributeType();
      input.requireSpace();
      let defaultValue = this.#attributeDefault();
      if (defaultValue && type !== 'CDATA') defaultValue = normalizeTokens(defaultValue);
      if (this.#ignoring || attributes.get(element)?.has(name)) continue;
      if (!attributes.has(element)) attributes.set(element, new Map());
      attributes.get(element)?.set(name, { type, defaultValue });
    }
  }

  #attributeType(): string {
    const input = this.#in;
    const type = input.match(ATTRIBUTE_TYPE);
    if (type !== undefined && type !== 'NOTATION') return type;
    if (type === 'NOTATION') input.requireSpace();
    if (!input.take('(')) throw input.expected('an attribute type');
    do {
      input.space();
      input.require(type === 'NOTATION' ? NAME : NAME_TOKEN, 'a name');
      input.space();
    } while (input.take('|'));
    input.expect(')');
    return 'NMTOKEN';
  }

  #attributeDefault(): string | undefined {
    const input = this.#in;
    if (input.match(/#REQUIRED|#IMPLIED/y)) return undefined;
    if (input.take('#FIXED')) input.requireSpace();
    const text = input.quoted();
    if (text === undefined) throw input.expected('#REQUIRED, #IMPLIED or a value in quotes');
    return this.#ignoring ? undefined : this.#entities.attributeValue(text);
  }

  #entity(): void {
    const input = this.#in;
    const isParameter = input.take('%');
    if (isParameter) input.requireSpace();
    const name = this.#nameWithoutColon('an entity name');
    input.requireSpace();
    const literal = input.quoted();
    const entity =
      literal === undefined
        ? this.#externalEntity(isParameter)
        : { value: this.#entityValue(literal) };
    const { dtd } = this.#entities;
    const declared = isParameter ? dtd.parameterEntities : dtd.entities;
    if (!this.#ignoring && !declared.has(name)) declared.set(name, entity);
  }

  #externalEntity(isParameter: boolean): EntityDeclaration {
    const input = this.#in;
    const id = this.#externalId();
    if (!id) throw input.expected('a value in quotes, SYSTEM or PUBLIC');
    const unparsed = !isParameter && input.space() && input.take('NDATA');
    if (unparsed) {
      input.requireSpace();
      input.require(NAME, 'a notation name');
    }
    return { ...id, unparsed, base: input.siblingAddress };
  }

  /** Replaces references to characters and parameter entities; the others wait until it is used. */
  #entityValue(literal: string): string {
    return literal.replace(/[&%]([^&%;]*)(;?)/g, (reference, name: string, end: string) => {
      if (reference.startsWith('&')) {
        if (end === '') throw malformed(BARE_AMPERSAND);
        return referencedCharacter(name) ?? reference;
      }
      if (!this.#in.external || end === '' || !isName(name)) {
        throw malformed("An entity value cannot contain '%' here. Write &#37; for the character.");
      }
      const entity = this.#entities.dtd.parameterEntities.get(name);
      const text = entity && this.#entities.textOf(entity);
      if (text === undefined) throw malformed(`The entity ${reference} is not declared or read.`);
      this.#entities.enter(reference, text);
      const value = this.#entityValue(text);
      this.#entities.leave();
      return value;
    });
  }

  #notation(): void {
    this.#nameWithoutColon('a notation name');
    this.#in.requireSpace();
    if (!this.#externalId(true)) throw this.#in.expected('SYSTEM or PUBLIC');
  }

  #externalId(publicAlone = false): ExternalId | undefined {
    const input = this.#in;
    const keyword = input.match(/SYSTEM|PUBLIC/y);
    if (keyword === undefined) return undefined;
    let publicId: string | undefined;
    if (keyword === 'PUBLIC') {
      input.requireSpace();
      publicId = input.quoted();
      if (publicId === undefined) throw input.expected('a public identifier in quotes');
      if (!isPublicId(publicId)) {
        throw malformed(`The public identifier '${publicId}' has a character that it cannot have.`);
      }
      publicId = publicId.trim().replace(/\s+/g, ' ');
    }
    const systemId = input.space() ? input.quoted() : undefined;
    if (systemId === undefined && !(publicAlone && keyword === 'PUBLIC')) {
      throw input.expected('a space and a system identifier in quotes');
    }
    return { publicId, systemId };
  }
}
