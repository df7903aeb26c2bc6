import { ATTRIBUTE, ELEMENT } from '../../table/kinds.js';
import { detached, names, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../table/names.js';
import type { NameId } from '../../table/names.js';
import { NamespaceScope } from '../../table/namespaces.js';
import type { NamespaceBinding, NodeTable } from '../../table/node-table.js';
import { TableBuilder } from '../../table/table-builder.js';
import { isNCName, isSpaceCode } from '../../xdm/atomic/lexical.js';
import { checkDepth, checkNameCount, type Limits } from '../common/limits.js';
import type { XmlFormatOptions } from '../options/load-options.js';
import { normalizeTokens, type AttributeDeclaration, type Dtd } from './dtd.js';
import { malformed } from './xml-errors.js';

/** Few documents are denser. Room that is never written to costs next to nothing. */
const BYTES_PER_NODE = 16;
const MOST_ROWS_RESERVED = 1 << 23;

/** What JATS, DocBook, SVG and their kin bind these prefixes to, by defaults in their DTDs. */
const WELL_KNOWN_PREFIXES = new Map([
  ['ali', 'http://www.niso.org/schemas/ali/1.0/'],
  ['dc', 'http://purl.org/dc/elements/1.1/'],
  ['mml', 'http://www.w3.org/1998/Math/MathML'],
  ['oasis', 'http://www.niso.org/standards/z39-96/ns/oasis-exchange/table'],
  ['rdf', 'http://www.w3.org/1999/02/22-rdf-syntax-ns#'],
  ['svg', 'http://www.w3.org/2000/svg'],
  ['xhtml', 'http://www.w3.org/1999/xhtml'],
  ['xi', 'http://www.w3.org/2001/XInclude'],
  ['xlink', 'http://www.w3.org/1999/xlink'],
  ['xsi', 'http://www.w3.org/2001/XMLSchema-instance'],
]);

/** A name as it is written, with what it meant when it was last used. */
class WrittenName {
  readonly lexical: string;
  readonly prefix: string;
  readonly local: string;
  /** Whether it is `xmlns` or starts with `xmlns:`. */
  readonly declaresNamespace: boolean;
  id: NameId = -1;
  /** The state of the namespace scope that `id` holds for. */
  scopeVersion = -1;
  /** For an attribute, the number of the last start tag that had it. */
  lastTag = -1;
  /** For an element, what the DTD says about its attributes. */
  declarations: ReadonlyMap<string, AttributeDeclaration> | undefined = undefined;
  defaults: readonly (readonly [string, string])[] = [];

  constructor(lexical: string) {
    this.lexical = detached(lexical);
    const colon = lexical.indexOf(':');
    this.prefix = this.lexical.slice(0, Math.max(colon, 0));
    this.local = this.lexical.slice(colon + 1);
    this.declaresNamespace = lexical === 'xmlns' || this.prefix === 'xmlns';
    if (colon === 0 || (colon > 0 && !isNCName(this.local))) {
      throw malformed(`'${lexical}' is not a valid name: a colon must stand between two names.`);
    }
  }
}

/** Turns tags into rows: it resolves prefixes, applies the DTD and strips what the options ask. */
export class TagWriter {
  readonly #builder: TableBuilder;
  readonly #limits: Limits;
  readonly #stripsNamespaces: boolean;
  readonly #stripsWhitespace: boolean;
  readonly #trimsText: boolean;
  #dtd: Dtd | undefined = undefined;
  #onDefault: (length: number) => void = () => undefined;
  #onAssumedPrefix: ((prefix: string, uri: string) => void) | undefined = undefined;
  #onUndeclaredPrefix: ((prefix: string) => void) | undefined = undefined;

  readonly #elementNames = new Map<string, WrittenName>();
  readonly #attributeNames = new Map<string, WrittenName>();
  readonly #scope = new NamespaceScope();
  #scopeVersion = 0;
  /** The depths of the open elements that declare namespaces, above one that never matches. */
  readonly #declaringDepths = [-1];
  #depth = 0;

  // The attributes of the start tag being read. The arrays are reused.
  readonly #tagNames: WrittenName[] = [];
  readonly #tagValues: string[] = [];
  #attributeCount = 0;
  #tagDeclaresNamespaces = false;
  #tagNumber = 0;

  /** While stripping: the text since the last tag, and `xml:space="preserve"` for each depth. */
  #pendingText = '';
  readonly #preserving = [false];

  constructor(options: XmlFormatOptions, limits: Limits, inputSize = 0) {
    const rows = Math.min(Math.floor(inputSize / BYTES_PER_NODE), MOST_ROWS_RESERVED);
    this.#builder = new TableBuilder(undefined, rows + 16);
    this.#limits = limits;
    this.#stripsNamespaces = options.stripNamespaces === true;
    this.#trimsText = options.chop === true;
    this.#stripsWhitespace = options.stripWhitespace === true || this.#trimsText;
    this.#builder.startDocument();
  }

  get builder(): TableBuilder {
    return this.#builder;
  }

  /** Whether text waits to be stripped before it gets its row. */
  get delaysText(): boolean {
    return this.#stripsWhitespace;
  }

  /** `onDefault` hears how many characters each default attribute adds. */
  useDtd(dtd: Dtd, onDefault: (length: number) => void): void {
    this.#dtd = dtd;
    this.#onDefault = onDefault;
  }

  /** Declares well-known prefixes where they are used without a declaration. */
  assumePrefixes(onAssumed: (prefix: string, uri: string) => void): void {
    if (!this.#stripsNamespaces) this.#onAssumedPrefix = onAssumed;
  }

  /** Passes over XML 1.1's `xmlns:p=""`, which XML 1.0 could not write again. */
  ignoreUndeclarations(onIgnored: (prefix: string) => void): void {
    this.#onUndeclaredPrefix = onIgnored;
  }

  /** Notes an attribute of the element that is started next. */
  attribute(lexical: string, value: string): void {
    const name = this.#attributeName(lexical);
    if (name.lastTag === this.#tagNumber) throw malformed(`The attribute ${lexical} is repeated.`);
    name.lastTag = this.#tagNumber;
    if (name.declaresNamespace) this.#tagDeclaresNamespaces = true;
    this.#tagNames[this.#attributeCount] = name;
    this.#tagValues[this.#attributeCount++] = value;
  }

  /** Returns a copy of the name that does not keep the input alive. */
  startElement(lexical: string): string {
    const name = this.#elementNames.get(lexical) ?? this.#addElementName(lexical);
    if (this.#stripsWhitespace) this.#flushText();
    checkDepth(++this.#depth, this.#limits);
    if (name.declarations) this.#applyDeclarations(name, name.declarations);
    if (this.#onAssumedPrefix) this.#declareWellKnownPrefixes(name);
    const bindings = this.#tagDeclaresNamespaces ? this.#bindNamespaces() : undefined;
    if (name.scopeVersion !== this.#scopeVersion) this.#resolve(name, ELEMENT);
    this.#builder.startElement(name.id);
    if (bindings?.length && !this.#stripsNamespaces) this.#builder.declareNamespaces(bindings);
    if (this.#stripsWhitespace) this.#noteSpaceHandling();
    if (this.#attributeCount > 0) this.#writeAttributes();
    return name.lexical;
  }

  endElement(): void {
    if (this.#stripsWhitespace) this.#flushText();
    this.#builder.end();
    const depths = this.#declaringDepths;
    if (depths[depths.length - 1] === this.#depth) {
      depths.pop();
      this.#scope.leave(this.#depth);
      this.#scopeVersion++;
    }
    this.#depth--;
  }

  text(value: string): void {
    if (this.#stripsWhitespace) this.#pendingText += value;
    else this.#builder.text(value);
  }

  comment(value: string): void {
    this.#flushText();
    this.#builder.comment(value);
  }

  processingInstruction(target: string, value: string): void {
    if (target.includes(':')) throw malformed(`The target of <?${target}?> cannot have a colon.`);
    this.#flushText();
    this.#builder.processingInstruction(target, value);
  }

  finish(): NodeTable {
    this.#flushText();
    this.#builder.end();
    return this.#builder.finish();
  }

  #attributeName(lexical: string): WrittenName {
    let name = this.#attributeNames.get(lexical);
    if (!name) {
      name = new WrittenName(lexical);
      checkNameCount(this.#attributeNames.set(name.lexical, name).size, this.#limits);
    }
    return name;
  }

  #addElementName(lexical: string): WrittenName {
    const name = new WrittenName(lexical);
    name.declarations = this.#dtd?.attributes.get(lexical);
    name.defaults = [...(name.declarations ?? [])].flatMap(([attribute, { defaultValue }]) =>
      defaultValue === undefined ? [] : [[attribute, defaultValue] as const],
    );
    checkNameCount(this.#elementNames.set(name.lexical, name).size, this.#limits);
    return name;
  }

  #applyDeclarations(
    element: WrittenName,
    declarations: ReadonlyMap<string, AttributeDeclaration>,
  ): void {
    for (let index = 0; index < this.#attributeCount; index++) {
      const type = declarations.get(this.#tagNames[index].lexical)?.type ?? 'CDATA';
      if (type !== 'CDATA') this.#tagValues[index] = normalizeTokens(this.#tagValues[index]);
    }
    for (const [attribute, value] of element.defaults) {
      if (this.#attributeName(attribute).lastTag === this.#tagNumber) continue;
      this.#onDefault(attribute.length + value.length);
      this.attribute(attribute, value);
    }
  }

  #declareWellKnownPrefixes(element: WrittenName): void {
    for (let index = -1; index < this.#attributeCount; index++) {
      const { prefix } = index < 0 ? element : this.#tagNames[index];
      const uri = prefix === '' ? undefined : WELL_KNOWN_PREFIXES.get(prefix);
      if (uri === undefined || this.#scope.uriOf(prefix) !== '') continue;
      if (this.#attributeName(`xmlns:${prefix}`).lastTag === this.#tagNumber) continue;
      this.attribute(`xmlns:${prefix}`, uri);
      this.#onAssumedPrefix?.(prefix, uri);
    }
  }

  #bindNamespaces(): NamespaceBinding[] {
    const bindings = [];
    for (let index = 0; index < this.#attributeCount; index++) {
      const name = this.#tagNames[index];
      if (!name.declaresNamespace) continue;
      const prefix = name.prefix === '' ? '' : name.local;
      const uri = detached(this.#tagValues[index]);
      if (this.#onUndeclaredPrefix && prefix !== '' && uri === '') {
        this.#onUndeclaredPrefix(prefix);
        continue;
      }
      checkBinding(prefix, uri);
      if (uri === this.#scope.uriOf(prefix)) continue;
      this.#scope.bind(this.#depth, prefix, uri);
      bindings.push({ prefix, uri });
    }
    this.#tagDeclaresNamespaces = false;
    if (bindings.length > 0) {
      this.#declaringDepths.push(this.#depth);
      this.#scopeVersion++;
    }
    return bindings;
  }

  #resolve(name: WrittenName, kind: typeof ELEMENT | typeof ATTRIBUTE): void {
    const { prefix, local } = name;
    const uri = prefix === '' && kind === ATTRIBUTE ? '' : this.#scope.uriOf(prefix);
    if (this.#stripsNamespaces && prefix !== 'xml') {
      if (name.id < 0) name.id = names.intern(kind, local);
    } else if (uri === '' && prefix !== '') {
      const unread = this.#dtd?.unread;
      throw malformed(
        `The prefix of ${name.lexical} is not declared. ` +
          `Add xmlns:${prefix}="…" to the element or one around it, ` +
          (unread === undefined ? '' : `supply ${unread} in the option catalog, `) +
          'or set the option stripNamespaces.',
      );
    } else if (name.id < 0 || names.get(name.id).uri !== uri) {
      name.id = names.intern(kind, local, uri, prefix);
    }
    name.scopeVersion = this.#scopeVersion;
  }

  #writeAttributes(): void {
    let prefixed = 0;
    for (let index = 0; index < this.#attributeCount; index++) {
      const name = this.#tagNames[index];
      if (name.declaresNamespace) continue;
      if (name.scopeVersion !== this.#scopeVersion) this.#resolve(name, ATTRIBUTE);
      let value = this.#tagValues[index];
      if (name.prefix !== '') {
        prefixed++;
        if (name.lexical === 'xml:id') value = normalizeTokens(value);
      }
      this.#builder.attribute(name.id, value);
    }
    if (prefixed > (this.#stripsNamespaces ? 0 : 1)) this.#checkExpandedNames();
    this.#attributeCount = 0;
    this.#tagNumber++;
  }

  /** Different prefixes can make the same name. */
  #checkExpandedNames(): void {
    const seen = new Map<NameId, string>();
    for (const name of this.#tagNames.slice(0, this.#attributeCount)) {
      if (name.declaresNamespace) continue;
      const other = seen.get(names.expanded[name.id]);
      if (other !== undefined) {
        const cause = this.#stripsNamespaces ? ' once namespaces are stripped' : '';
        throw malformed(`The attributes ${other} and ${name.lexical} have the same name${cause}.`);
      }
      seen.set(names.expanded[name.id], name.lexical);
    }
  }

  #noteSpaceHandling(): void {
    let preserving = this.#preserving[this.#depth - 1];
    for (let index = 0; index < this.#attributeCount; index++) {
      if (this.#tagNames[index].lexical !== 'xml:space') continue;
      preserving = this.#tagValues[index] === 'preserve';
    }
    this.#preserving[this.#depth] = preserving;
  }

  #flushText(): void {
    const text = this.#pendingText;
    if (text === '') return;
    this.#pendingText = '';
    let start = 0;
    let end = text.length;
    if (!this.#preserving[this.#depth]) {
      while (start < end && isSpaceCode(text.charCodeAt(start))) start++;
      while (start < end && isSpaceCode(text.charCodeAt(end - 1))) end--;
    }
    if (start < end) this.#builder.text(this.#trimsText ? text.slice(start, end) : text);
  }
}

function checkBinding(prefix: string, uri: string): void {
  if (prefix === 'xmlns' || uri === XMLNS_NAMESPACE) {
    throw malformed('The prefix xmlns and its namespace cannot be declared.');
  }
  if ((prefix === 'xml') !== (uri === XML_NAMESPACE)) {
    throw malformed(`The prefix xml and the namespace ${XML_NAMESPACE} only go with each other.`);
  }
  if (prefix !== '' && uri === '') throw malformed(`xmlns:${prefix} cannot be empty in XML 1.0.`);
}
